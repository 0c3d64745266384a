import type { Workspace } from '../../../lake/workspace.js';
import type { Service } from '../../../tlc/services.js';
import { RIDE_MINUTES, type MeasureColumn } from '../../../trips/measures.js';

/** How many trips have each value, in rising order of value. */
export interface Frequencies {
  values: number[];
  trips: number[];
}

export interface ServiceFrequencies extends Frequencies {
  service: Service;
}

/** SQL for a measure. A meter left running gives neither a duration nor a speed. */
export function measureSql(column: MeasureColumn): string {
  const timed = column === 'duration_min' || column === 'speed_mph';
  return timed ? `(CASE WHEN ${RIDE_MINUTES} IS NOT NULL THEN ${column} END)` : column;
}

/**
 * Counts the trips at each value of a column, to the hundredth, for each service that has the column. Any number of
 * trips shrinks to some thousands of values, from which quantiles and histograms follow with no sort and no further scan.
 */
export function frequenciesOf(workspace: Workspace, column: MeasureColumn): Promise<ServiceFrequencies[]> {
  const value = measureSql(column);
  return workspace.cached('frequencies', { value }, async () => {
    const rows = await workspace.query<{ service: Service; hundredths: number; trips: number }>(`
      SELECT service, floor(${value} * 100e0 + 0.5e0) AS hundredths, count(*) AS trips
      FROM silver WHERE ${value} IS NOT NULL GROUP BY ALL ORDER BY hundredths`);
    return workspace.services.flatMap((service) => {
      const own = rows.filter((row) => row.service === service);
      if (own.length === 0) return [];
      return { service, values: own.map((row) => row.hundredths / 100), trips: own.map((row) => row.trips) };
    });
  });
}

/** The trips whose value passes `test`; by default all. */
export function tripsWhere({ values, trips }: Frequencies, test: (value: number) => boolean = () => true): number {
  return trips.reduce((sum, count, at) => (test(values[at]) ? sum + count : sum), 0);
}

/** The quantile, interpolated between neighbours as by SQL's `percentile_cont`. */
export function quantileOf(frequencies: Frequencies, share: number): number {
  const rank = share * (tripsWhere(frequencies) - 1);
  const below = valueAtRank(frequencies, Math.floor(rank));
  return below + (valueAtRank(frequencies, Math.ceil(rank)) - below) * (rank - Math.floor(rank));
}

function valueAtRank({ values, trips }: Frequencies, rank: number): number {
  let seen = 0;
  return values[trips.findIndex((count) => (seen += count) > rank)];
}

/** The mean, and the sample standard deviation, which one trip alone doesn't have. */
export function momentsOf(frequencies: Frequencies): { mean: number; deviation: number | null } {
  const { values, trips } = frequencies;
  const total = tripsWhere(frequencies);
  const mean = values.reduce((sum, value, at) => sum + value * trips[at], 0) / total;
  const squares = values.reduce((sum, value, at) => sum + (value - mean) ** 2 * trips[at], 0);
  return { mean, deviation: total > 1 ? Math.sqrt(squares / (total - 1)) : null };
}
