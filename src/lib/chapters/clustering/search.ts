import { table, type TextTable } from '../../charts/table.js';
import { decimal, listOf, percent, plural } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import type { MethodComparison } from './studies/methods.js';
import type { PersonaSearch } from './studies/search.js';
import { LONGEST } from '../../models/personas/space.js';
import { highest, leastOverlap, scoreColumns, scoreSamples, someOf } from './scores.js';

/** Which trips were clustered, and which were set aside. */
export function clusteredTrips({ trips: { all, usable, fitted }, standardised, refitted }: PersonaSearch): Markdown {
  const units = standardised ? 'standardised' : 'in raw miles, dollars and minutes';
  const used = fitted === usable && usable < all ? `the other ${plural(fitted, 'trip')}` : someOf(fitted, usable);
  return joinMarkdown([
    usable < all &&
      md`Set aside for lacking a measure, or for running past ${LONGEST.duration} minutes or ${LONGEST.distance} miles:
${plural(all - usable, 'trip')} (${percent(1 - usable / all, 2)}).`,
    md`The clusters are fitted on ${used}, ${units}.`,
    refitted &&
      md`That is the search, by taxilab's own k-means. Spark's MLlib then fits the personas on ${someOf(usable, usable)}, from
one start and with more rounds, so its scores can differ a little.`,
  ]);
}

export function searchTable({ grid, trips }: PersonaSearch): TextTable {
  return table(grid, { k: ({ k }) => String(k), ...scoreColumns(trips) });
}

/** The samples behind the table, and whether the other scores agree with the squared silhouette. */
export function searchNote({ grid, best, trips }: PersonaSearch): Markdown {
  const votes = Object.entries({
    'the Euclidean silhouette': highest(grid, ({ silhouette }) => silhouette),
    'Davies-Bouldin': leastOverlap(grid),
    'Calinski-Harabasz': highest(grid, ({ calinskiHarabasz }) => calinskiHarabasz),
  }).flatMap(([score, row]) => (row ? [{ score, k: row.k }] : []));
  const agreeing = ['The squared silhouette', ...votes.filter(({ k }) => k === best).map(({ score }) => score)];
  const others = votes.filter(({ k }) => k !== best).map(({ score, k }) => `${score} prefers k = ${k}`);
  const dissent = others.length === 0 ? '' : `; ${listOf(others)}`;
  return joinMarkdown([
    scoreSamples(trips),
    grid.length > 1 && md`${listOf(agreeing)} ${agreeing.length === 1 ? 'prefers' : 'prefer'} k = ${best}${dissent}.`,
  ]);
}

/** @deprecated Compare the methods with `standardise: false`. */
export function rawUnitsNote(raw: PersonaSearch, { methods: [kMeans] }: MethodComparison): Markdown {
  const [rawScore, score] = [raw.grid[0], kMeans].map(({ squaredSilhouette }) => decimal(squaredSilhouette, 2));
  return md`At k = ${raw.best} the squared silhouette of k-means is ${rawScore} in raw units and ${score} when standardised.`;
}

export function searchAnswer({ grid, best }: PersonaSearch, k: number): Markdown {
  const [winner, chosen] = [best, k].map((wanted) => grid.find((row) => row.k === wanted));
  const tried = listOf(grid.map((row) => String(row.k)));
  return joinMarkdown([
    md`The cleanest cut of the trips is into **${best} groups** (tried: ${tried}), with a squared silhouette of
${decimal(winner?.squaredSilhouette, 2)} and a Euclidean one of ${decimal(winner?.silhouette, 2)}, where 1 is perfect.`,
    chosen &&
      chosen !== winner &&
      md`The ${k} personas score ${decimal(chosen.squaredSilhouette, 2)} and ${decimal(chosen.silhouette, 2)}.`,
  ]);
}

/** The numbers that CI compares. */
export function searchFigures({ grid, best, trips }: PersonaSearch): Record<string, number | null> {
  const [{ squaredSilhouette, inertia }] = grid.filter(({ k }) => k === best);
  return { bestK: best, squaredSilhouette, squaresPerTrip: inertia / trips.scored };
}
