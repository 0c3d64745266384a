import { cachedQuery } from '../../../lake/cached-query.js';
import type { Selection } from '../../../lake/workspace.js';
import type { Service } from '../../../tlc/services.js';
import { byService } from '../../../trips/groups.js';
import { RIDE_MINUTES } from '../../../trips/measures.js';

/** What a service's meters left running would do to its statistics. */
export interface LongTrips {
  service: Service;
  trips: number;
  /** Of the trips that have a duration. */
  share: number;
  /** The mean duration, and its correlation with the fare, with these trips and without. */
  meanWith: number;
  meanWithout: number | null;
  rWith: number | null;
  rWithout: number | null;
}

const STUCK = `count(*) - count(${RIDE_MINUTES})`;

const LONG_TRIPS = `
  SELECT service, ${STUCK} AS trips, (${STUCK}) / count(*) AS share,
    round(avg(duration_min), 6) AS meanWith, round(avg(${RIDE_MINUTES}), 6) AS meanWithout,
    round(corr(fare, duration_min), 6) AS rWith, round(corr(fare, ${RIDE_MINUTES}), 6) AS rWithout
  FROM silver WHERE duration_min IS NOT NULL GROUP BY service`;

/** For each service that has such trips. Cleaning keeps them, since their distance and fare are sound. */
export async function findLongTrips(selection: Selection): Promise<LongTrips[]> {
  const workspace = await selection.resolve();
  const rows = await cachedQuery<LongTrips>(workspace, 'long-trips', LONG_TRIPS);
  return byService(rows.filter(({ trips }) => trips > 0)).flat();
}
