import { table, type Table } from '../../charts/table.js';
import { decimal, percent } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import { CLEAR_MEMBERSHIP, type MethodComparison, type SoftPersona } from '../../models/personas/methods.js';
import { measureColumns } from './measures.js';
import { highest, leastOverlap, scoreColumns, someOf } from './scores.js';

export function methodTable({ methods, trips }: MethodComparison): Table {
  return table(methods, { Method: ({ method }) => method, ...scoreColumns(trips) });
}

/** The method with the best squared silhouette, and the one with the best Davies-Bouldin index if that is another. */
export function methodAnswer({ methods, k }: MethodComparison): Markdown | undefined {
  const winner = highest(methods, ({ squaredSilhouette }) => squaredSilhouette);
  if (!winner) return undefined;
  const scores = methods.map(({ method, squaredSilhouette }) => `${inSentence(method)} ${decimal(squaredSilhouette, 2)}`);
  const tidiest = leastOverlap(methods) ?? winner;
  return joinMarkdown([
    md`At k = ${k}, no method has a higher squared silhouette than **${inSentence(winner.method)}** (${scores.join(', ')}).`,
    tidiest !== winner && md`By Davies-Bouldin, ${inSentence(tidiest.method)} does best.`,
  ]);
}

export function mixtureTable({ components }: MethodComparison): Table {
  return table(components, {
    Component: ({ name }) => name,
    Weight: ({ share }) => percent(share),
    ...measureColumns<SoftPersona>(({ centroid, spread }, format) => `${format(centroid)} ± ${format(spread)}`),
  });
}

export function membershipNote({ clearShare, trips }: MethodComparison): Markdown {
  return md`Of ${someOf(trips.fitted, trips.usable)}, ${percent(clearShare)} belong to one component with a probability of
${percent(CLEAR_MEMBERSHIP, 0)} or more.`;
}

function inSentence(method: string): string {
  return method.startsWith('Gaussian') ? `the ${method}` : method.toLowerCase();
}
