import { table, type TextTable } from '../../charts/table.js';
import { decimal, listOf, percent } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import { CLEAR_MEMBERSHIP, type MethodComparison, type SoftPersona } from './studies/methods.js';
import { measureColumns } from './measures.js';
import { highest, leastOverlap, scoreColumns, someOf } from './scores.js';

export function methodTable({ methods, trips }: MethodComparison): TextTable {
  return table(methods, { Method: ({ method }) => method, ...scoreColumns(trips) });
}

/** The method with the best squared silhouette, and the one with the best Davies-Bouldin index if that is another. */
export function methodAnswer({ methods, k }: MethodComparison): Markdown | undefined {
  const winner = highest(methods, ({ squaredSilhouette }) => squaredSilhouette);
  if (!winner) return undefined;
  const rivals = methods.filter((other) => other !== winner);
  const scoreOf = ({ squaredSilhouette }: typeof winner) => decimal(squaredSilhouette, 3);
  const verdict = rivals.some((rival) => scoreOf(rival) === scoreOf(winner)) ? 'as well as any method' : 'best';
  const others = listOf(rivals.map((rival) => `${scoreOf(rival)} for ${inSentence(rival.method)}`));
  const tidiest = leastOverlap(methods) ?? winner;
  return joinMarkdown([
    md`With ${k} clusters, **${inSentence(winner.method)}** separates the trips ${verdict}: a squared silhouette of
${scoreOf(winner)}, against ${others}.`,
    tidiest !== winner && md`The Davies-Bouldin score prefers ${inSentence(tidiest.method)}.`,
  ]);
}

export function mixtureTable({ components }: MethodComparison): TextTable {
  return table(components, {
    // A component can be too wide for any name of a length to be true of its trips.
    Component: (component) => String(components.indexOf(component) + 1),
    Weight: ({ share }) => percent(share),
    ...measureColumns<SoftPersona>(({ centroid, spread }, format) => `${format(centroid)} ± ${format(spread)}`),
  });
}

export function membershipNote({ clearShare, trips, fittedBy }: MethodComparison): Markdown {
  const clear = md`Of ${someOf(trips.fitted, trips.usable)}, ${percent(clearShare)} belong to one component with a probability of
${percent(CLEAR_MEMBERSHIP, 0)} or more.`;
  return joinMarkdown([
    clear,
    fittedBy === 'mllib' &&
      md`All three methods were fitted by MLlib, on ${someOf(trips.usable, trips.usable)}. Its bisection cuts the largest
clusters, level by level, and its mixture starts at random.`,
  ]);
}

function inSentence(method: string): string {
  return method.startsWith('Gaussian') ? `the ${method}` : method.toLowerCase();
}
