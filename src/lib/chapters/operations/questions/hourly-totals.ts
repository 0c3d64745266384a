// One scan of the trips, from which follow the tables by day, month and year.
import type { GoldTable } from '../../../lake/workspace.js';
import { COUNTS, PICKUP_DAY, ridesOf } from './shared.js';

export const HOURLY_TOTALS: GoldTable = {
  name: 'hourly_totals',
  about: 'Trips, pickups, and the sums of what was paid and of three charges, by service, day, hour and passengers.',
  sql: (trips) => `SELECT service, ${PICKUP_DAY} AS pickup_day, weekday, pickup_hour, passengers, ${COUNTS},
      sum(paid) AS paid, count(paid) AS paid_trips, sum(tolls) AS tolls, sum(extra) AS extra, sum(mta_tax) AS mta_tax
    FROM ${ridesOf(trips)} WHERE pickup_at IS NOT NULL GROUP BY ALL`,
};
