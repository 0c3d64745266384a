import type { Selection } from '../../../lake/workspace.js';
import type { Service } from '../../../tlc/services.js';
import { byService } from '../../../trips/groups.js';

/** Past this many minutes a trip in the city is nearly always a meter left running. */
export const LONG_MINUTES = 180;

/** What a service's few very long trips do to its statistics. */
export interface LongTrips {
  service: Service;
  trips: number;
  /** Of the trips that have a duration. */
  share: number;
  /** The mean duration, and its correlation with the fare, over the other trips. */
  meanWithout: number | null;
  rWithout: number | null;
}

/** For each service that has such trips. Cleaning keeps them, since their distance and fare are sound. */
export async function findLongTrips(selection: Selection): Promise<LongTrips[]> {
  const workspace = await selection.resolve();
  return workspace.cached('long-trips', { LONG_MINUTES }, async () => {
    const [long, others] = ['>', '<='].map((side) => `FILTER (WHERE duration_min ${side} ${LONG_MINUTES})`);
    const rows = await workspace.query<LongTrips>(`
      SELECT service, count(*) ${long} AS trips, count(*) ${long} / count(*) AS share,
        round(avg(duration_min) ${others}, 6) AS meanWithout, round(corr(fare, duration_min) ${others}, 6) AS rWithout
      FROM silver WHERE duration_min IS NOT NULL GROUP BY service`);
    return byService(rows.filter(({ trips }) => trips > 0)).flat();
  });
}
