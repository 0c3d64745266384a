// Question 6: speed and price by a trip's duration.
import type { GoldTable, Selection } from '../../../lake/workspace.js';
import { RIDE_MINUTES } from '../../../trips/measures.js';
import { KM, KMH, paidOf, queryGold, type TripGroup } from './shared.js';

/** Each bin holds its lower edge, in minutes, and not its upper one. */
const EDGES = [0, 5, 10, 20, 30, 60];

/** SQL for the lower edge of a trip's bin. */
export const MINUTES_FROM = `CASE ${EDGES.toReversed()
  .map((edge) => `WHEN duration_min >= ${edge} THEN ${edge}`)
  .join(' ')} END`;

/** `under 5`, `5–10` … `60 or more` */
export function binLabel(minutesFrom: number): string {
  const upTo = EDGES.find((edge) => edge > minutesFrom);
  return upTo === undefined ? `${minutesFrom} or more` : minutesFrom === 0 ? `under ${upTo}` : `${minutesFrom}–${upTo}`;
}

export interface DurationBin extends TripGroup {
  minutes_from: number;
  /** The mean of the trips' own speeds. */
  mean_kmh: number;
  /** All the bin's kilometres over all that was paid for them. */
  km_per_dollar: number | null;
}

export const DURATION_BINS: GoldTable = {
  name: 'duration_bins',
  about: 'Trips, mean speed (km/h) and km per dollar paid, by service and duration bin.',
  sql: (trips) => `SELECT service, ${MINUTES_FROM} AS minutes_from, count(*) AS trips, avg(${KMH}) AS mean_kmh,
      sum(CASE WHEN paid IS NOT NULL THEN ${KM} END) / nullif(sum(paid), 0) AS km_per_dollar
    FROM (SELECT service, duration_min, distance_miles, speed_mph, ${paidOf(trips)} AS paid FROM silver)
    WHERE ${RIDE_MINUTES} > 0 AND distance_miles IS NOT NULL GROUP BY ALL`,
};

export async function durationBins(selection: Selection): Promise<DurationBin[]> {
  const workspace = await selection.resolve();
  return queryGold(workspace, {
    what: 'The view by duration',
    needs: ['duration_min', 'distance_miles'],
    table: DURATION_BINS,
    sql: 'SELECT * FROM duration_bins ORDER BY minutes_from',
  });
}
