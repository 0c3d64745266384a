import { count, decimal, plural } from '../../core/format.js';
import { md, type Markdown } from '../../core/markdown.js';
import type { ClusterScores, ScoredTrips } from './studies/scores.js';

/** The columns of a table of scores. */
export function scoreColumns(trips: ScoredTrips): Record<string, (scores: ClusterScores) => string> {
  return {
    'Squared silhouette': (scores) => decimal(scores.squaredSilhouette, 3),
    'Euclidean silhouette': (scores) => decimal(scores.silhouette, 3),
    'Davies-Bouldin': (scores) => decimal(scores.daviesBouldin, 3),
    'Calinski-Harabasz': (scores) => count(scores.calinskiHarabasz),
    'Squares per trip': (scores) => decimal(scores.inertia / trips.scored, 3),
    Dunn: (scores) => decimal(scores.dunn, 4),
  };
}

/** Which trips the scores rest on. */
export function scoreSamples({ usable, scored, paired }: ScoredTrips): Markdown {
  if (paired === usable) return md`Every score is exact, on ${someOf(usable, usable)}.`;
  return md`The Euclidean silhouette and Dunn compare every pair among ${someOf(paired, usable)}; the other scores
are computed exactly on ${someOf(scored, usable)}.`;
}

/** `all 500 trips` or `a sample of 100 trips`. */
export function someOf(some: number, all: number): string {
  return `${some < all ? 'a sample of' : 'all'} ${plural(some, 'trip')}`;
}

/** The row with the highest score, the first in a tie; undefined if no row has one. */
export function highest<Row>(rows: readonly Row[], scoreOf: (row: Row) => number | null): Row | undefined {
  const top = Math.max(...rows.map((row) => scoreOf(row) ?? -Infinity));
  return rows.find((row) => scoreOf(row) === top);
}

/** The row with the lowest Davies-Bouldin index. */
export function leastOverlap<Row extends ClusterScores>(rows: readonly Row[]): Row | undefined {
  return highest(rows, ({ daviesBouldin }) => (daviesBouldin === null ? null : -daviesBouldin));
}
