// Where and when there is trade that a driver can count on. A slot is a zone in one part of a weekday or a weekend day.
import type { GoldTable } from '../../../lake/workspace.js';
import { AIRPORT_ZONES } from '../../../tlc/codes.js';
import { forHireOr, LEFT_RUNNING, type Served } from '../../../trips/measures.js';
import { HOURLY_TOTALS } from './hourly-totals.js';
import { PICKUP_DAY, ridesOf, wholeSum, zoneLabel } from './shared.js';

/** Tolls, taxes and surcharges pass through a driver's hands. A for-hire driver gets the company's pay, not the fare. */
export const earnedOf = (trips: Served) => `(${forHireOr(trips, 'driver_pay', 'fare')} + coalesce(tip, 0))`;

/** A longer "trip" is nearly always a meter left running, and would swamp the hours worked. */
export const isWork = (trips: Served) =>
  `duration_min > 0 AND duration_min <= ${LEFT_RUNNING.minutes} AND ${earnedOf(trips)} IS NOT NULL`;

/** With fewer pickups an hour than this, even a lone cab waits over ten minutes for each. */
export const BUSY = 6;

/** The hours at which the parts of a day begin and end. */
const SHIFT_EDGES = [0, 6, 10, 16, 20, 24];

export function shiftEdge(offset: 0 | 1, hour = 'pickup_hour'): string {
  const cases = SHIFT_EDGES.slice(1).map((end, at) => `WHEN ${hour} < ${end} THEN ${SHIFT_EDGES[at + offset]}`);
  return `CASE ${cases.join(' ')} END`;
}

/**
 * Trade is regular where it is busy and comes on most days: a stadium pays well, but a slot must have pickups on two
 * thirds as many days as it would if they fell at random. Where under a quarter of the pickups are in busy slots, the
 * trips are likely a sample, and the busiest slots that hold four fifths of them stand in.
 */
const IS_REGULAR = `days >= 2e0 / 3 * all_days * (1 - exp(-pickups / all_days)) AND CASE
  WHEN sum(CASE WHEN pickups_per_hour >= ${BUSY} THEN pickups ELSE 0 END) OVER (PARTITION BY service) >= sum(pickups) OVER (PARTITION BY service) / 4
  THEN pickups_per_hour >= ${BUSY}
  ELSE sum(pickups) OVER (PARTITION BY service ORDER BY pickups_per_hour) > sum(pickups) OVER (PARTITION BY service) / 5 END`;

export const DRIVER_SLOTS: GoldTable = {
  name: 'driver_slots',
  about:
    'Trips, minutes, dollars earned, days with trips, pickups an hour and whether trade is regular, by service, pickup zone, weekend and part of the day.',
  from: [HOURLY_TOTALS],
  sql: (trips) => `WITH calendar AS (
      SELECT service, weekday >= 6 AS is_weekend, count(DISTINCT pickup_day) AS all_days FROM hourly_totals GROUP BY ALL
    ), rides AS (
      SELECT *, ${shiftEdge(0)} AS hour_from, ${isWork(trips)} AS is_work FROM ${ridesOf(trips)} WHERE pickup_hour IS NOT NULL
    ), by_day AS (
      SELECT service, pickup_zone_id, pickup_zone, is_weekend, hour_from, ${PICKUP_DAY} AS pickup_day, is_work, count(*) AS pickups,
        sum(duration_min) AS minutes, sum(${earnedOf(trips)}) AS earned
      FROM rides GROUP BY ALL
    ), slots AS (
      SELECT service, ${zoneLabel('pickup')} AS pickup_zone,
        coalesce(pickup_zone_id IN (${AIRPORT_ZONES.join()}), pickup_zone LIKE '%Airport') AS at_airport,
        is_weekend, hour_from, ${shiftEdge(1, 'hour_from')} AS hour_to, ${wholeSum('CASE WHEN is_work THEN pickups END')} AS trips,
        sum(minutes) FILTER (WHERE is_work) AS minutes, sum(earned) FILTER (WHERE is_work) AS earned,
        count(DISTINCT pickup_day) AS days, ${wholeSum('pickups')} AS pickups
      FROM by_day GROUP BY ALL
    )
    SELECT service, pickup_zone, at_airport, is_weekend, hour_from, hour_to, trips, minutes, earned, days,
      pickups_per_hour, pickup_zone IS NOT NULL AND ${IS_REGULAR} AS is_regular
    FROM (SELECT *, pickups / (all_days * (hour_to - hour_from)) AS pickups_per_hour
      FROM slots JOIN calendar USING (service, is_weekend) WHERE trips > 0)`,
};
