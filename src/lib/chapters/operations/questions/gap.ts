import type { Workspace } from '../../../lake/workspace.js';
import { resampleDays, type Estimate } from '../../../trips/resample.js';
import { PICKUP_DAY } from './shared.js';

/** Two groups of trips, and ratios of sums to compare them by. All is SQL. */
export interface Comparison {
  from: string;
  ratios: [top: string, bottom: string][];
  first: string;
  second: string;
}

/** For each ratio, how far the first group's is above the second's, with its range over resamples of the days. */
export async function gapsByDays(
  workspace: Workspace,
  { from, ratios, first, second }: Comparison,
): Promise<Estimate[]> {
  const sums = ratios
    .flatMap((ratio) =>
      [first, second].flatMap((group) => ratio.map((value) => `sum(CAST(${value} AS DOUBLE)) FILTER (WHERE ${group})`)),
    )
    .map((sum, at) => `coalesce(${sum}, 0) AS sum${at}`);
  const days = await workspace.query<Record<string, number>>(
    `SELECT ${sums.join()} FROM ${from} WHERE (${first}) OR (${second}) GROUP BY ${PICKUP_DAY} ORDER BY min(pickup_at) NULLS LAST`,
  );
  return ratios.map((_, at) =>
    resampleDays(days, (all) => {
      const [top, bottom, otherTop, otherBottom] = [0, 1, 2, 3].map((part) => all[`sum${4 * at + part}`]);
      return top / bottom - otherTop / otherBottom;
    }),
  );
}
