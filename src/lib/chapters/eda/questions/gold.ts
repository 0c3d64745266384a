import { byMonth } from '../../../engine/dialect.js';
import { TOOK_PLACE } from '../../../lake/views.js';
import type { GoldTable } from '../../../lake/workspace.js';
import { RATE, ZONE } from '../../../tlc/codes.js';
import { RIDE_MINUTES } from '../../../trips/measures.js';

const WHEN_AND_WHERE = 'service, pickup_borough, pickup_at, weekday, pickup_hour';

/** The trips of `demand`. A rejected one is counted, but brings no measure to a mean. */
const RIDES = `(
  SELECT ${WHEN_AND_WHERE}, 1 AS kept, fare, distance_miles, ${RIDE_MINUTES} AS minutes FROM silver
  UNION ALL SELECT ${WHEN_AND_WHERE}, 0, NULL, NULL, NULL FROM rejected WHERE ${TOOK_PLACE})`;

export const TRIPS_BY_HOUR: GoldTable = {
  name: 'trips_by_hour',
  about: 'Trips that took place, and the kept ones’ mean fare, distance and duration, by service and pickup hour',
  sql: () => `
    SELECT service, pickup_hour, count(*) AS trips, round(avg(fare), 6) AS mean_fare,
      round(avg(distance_miles), 6) AS mean_distance_miles, round(avg(minutes), 6) AS mean_duration_min,
      sum(kept) AS kept_trips
    FROM ${RIDES} WHERE pickup_hour IS NOT NULL GROUP BY ALL ORDER BY service, pickup_hour`,
};

export const HOURLY_DEMAND: GoldTable = {
  name: 'hourly_demand',
  about:
    'Trips that took place, and the kept ones’ sums of fare and distance, by service, pickup borough, month, weekday and hour',
  sql({ engine }) {
    const month = byMonth(engine.dialect, 'pickup_at');
    return `SELECT service, pickup_borough, ${month.text} AS month, weekday, pickup_hour,
        count(*) AS trips, count(fare) AS fare_trips, round(sum(fare), 2) AS fare_sum,
        count(distance_miles) AS distance_trips, round(sum(distance_miles), 6) AS distance_sum
      FROM ${RIDES} GROUP BY service, pickup_borough, ${month.keys}, weekday, pickup_hour
      ORDER BY service, pickup_borough NULLS LAST, month, weekday, pickup_hour NULLS LAST`;
  },
};

export const FARE_COUNTS: GoldTable = {
  name: 'fare_counts',
  about: 'Trips at each fare before IQR clipping, by service, with those of JFK and of the negotiated rate',
  sql: () => `
    SELECT service, fare, count(*) AS trips,
      count(*) FILTER (WHERE ${ZONE.jfk} IN (pickup_zone_id, dropoff_zone_id)) AS jfk_zone_trips,
      count(*) FILTER (WHERE rate_code = ${RATE.jfk}) AS jfk_rate_trips,
      count(*) FILTER (WHERE rate_code = ${RATE.negotiated}) AS negotiated_trips
    FROM unclipped WHERE fare IS NOT NULL GROUP BY ALL ORDER BY service, fare`,
};

export const EDA_GOLD: readonly GoldTable[] = [FARE_COUNTS, TRIPS_BY_HOUR, HOURLY_DEMAND];
