import type { GoldTable } from '../../../lake/workspace.js';
import { RATE, ZONE } from '../../../tlc/codes.js';

export const TRIPS_BY_HOUR: GoldTable = {
  name: 'trips_by_hour',
  about: 'Trips and their mean fare, distance and duration, by service and pickup hour',
  sql: () => `
    SELECT service, pickup_hour, count(*) AS trips, round(avg(fare), 6) AS mean_fare,
      round(avg(distance_miles), 6) AS mean_distance_miles, round(avg(duration_min), 6) AS mean_duration_min
    FROM silver GROUP BY ALL ORDER BY service, pickup_hour`,
};

export const HOURLY_DEMAND: GoldTable = {
  name: 'hourly_demand',
  about: 'Trips, with sums of fare and distance, by service, pickup borough, month, weekday and hour',
  sql: ({ engine }) => `
    SELECT service, pickup_borough, ${engine.dialect.yearMonth('pickup_at')} AS month, weekday, pickup_hour,
      count(*) AS trips, count(fare) AS fare_trips, round(sum(fare), 2) AS fare_sum,
      count(distance_miles) AS distance_trips, round(sum(distance_miles), 6) AS distance_sum
    FROM silver GROUP BY ALL ORDER BY service, pickup_borough NULLS LAST, month, weekday, pickup_hour`,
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
