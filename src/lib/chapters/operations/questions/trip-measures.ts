// Question 2: how long, how far and how fast.
import type { GoldTable, Selection } from '../../../lake/workspace.js';
import { RIDE_MINUTES } from '../../../trips/measures.js';
import { KM, KMH, queryGold, wholeSum, type TripGroup } from './shared.js';

const IS_RIDE = `${RIDE_MINUTES} IS NOT NULL`;

/** Distances and durations take few values, so the trips of each are counted before anything is worked out. */
const byValue = (column: string, where: string) =>
  `SELECT service, ${column}, count(*) AS trips FROM silver WHERE ${where} GROUP BY ALL`;

/** Each measure, and a query of what it reads, with the `trips` that a row stands for. */
const MEASURES = {
  distance_km: [KM, byValue('distance_miles', 'true')],
  duration_min: ['duration_min', byValue('duration_min', IS_RIDE)],
  speed_kmh: [KMH, `SELECT service, speed_mph, 1 AS trips FROM silver WHERE ${IS_RIDE}`],
};

export interface TripMeasure extends TripGroup {
  measure: keyof typeof MEASURES;
  mean: number;
  median: number;
  minimum: number;
  maximum: number;
}

/**
 * An engine's own median holds every value in memory. This one counts the trips in each thousandth and walks up the
 * counts: exact for durations and distances, which are recorded more coarsely, and within 0.001 km/h for speeds.
 */
function measureSql([measure, [value, rows]]: [string, string[]]): string {
  return `SELECT service, '${measure}' AS measure, ${wholeSum('trips')} AS trips, sum(amount) / sum(trips) AS mean,
      (min(low) FILTER (WHERE 2 * so_far >= all_trips) + min(low) FILTER (WHERE 2 * so_far > all_trips)) / 2 AS median,
      min(low) AS minimum, max(high) AS maximum
    FROM (
      SELECT *, sum(trips) OVER (PARTITION BY service ORDER BY step) AS so_far,
        sum(trips) OVER (PARTITION BY service) AS all_trips
      FROM (
        SELECT service, floor(${value} * 1000) AS step, ${wholeSum('trips')} AS trips, sum(trips * ${value}) AS amount,
          min(${value}) AS low, max(${value}) AS high
        FROM (${rows}) WHERE ${value} IS NOT NULL GROUP BY ALL))
    GROUP BY service`;
}

export const TRIP_MEASURES: GoldTable = {
  name: 'trip_measures',
  about: 'Mean, median, minimum and maximum of duration, distance (km) and speed (km/h), by service.',
  sql: () => Object.entries(MEASURES).map(measureSql).join(' UNION ALL '),
};

export async function tripMeasures(selection: Selection): Promise<TripMeasure[]> {
  const workspace = await selection.resolve();
  return queryGold(workspace, {
    what: 'The summary of distance, duration and speed',
    needs: workspace.lacks('duration_min').length > 0 ? ['distance_miles'] : [],
    table: TRIP_MEASURES,
    sql: 'SELECT * FROM trip_measures ORDER BY measure',
  });
}
