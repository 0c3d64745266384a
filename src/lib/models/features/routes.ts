import { sharedFloat32 } from '../../core/shared-array.js';
import { ZONE } from '../../tlc/codes.js';
import { ROUTE_COLUMNS, type TripColumns } from './trip-columns.js';

/** A route is numbered `pickup × ZONE_COUNT + dropoff`. */
export const ZONE_COUNT = ZONE.outside + 1;

export const ROUTE_COUNT = ZONE_COUNT ** 2;

/**
 * For every route by its number: how many training trips took it, and its usual miles, minutes and fare. Fares are at
 * the prices of 2023. A measure that the training trips lack is absent.
 */
export type Routes = Partial<Record<(typeof ROUTE_COLUMNS)[number], number[]>>;

/** The number of a trip's route, or NaN if a zone is missing. An ID that is none of TLC's is the unknown zone. */
export function routeOf({ pickup_zone_id, dropoff_zone_id }: TripColumns['columns'], row: number): number {
  return listed(pickup_zone_id[row]) * ZONE_COUNT + listed(dropoff_zone_id[row]);
}

/** `routeOf` over the columns of `tripsSql`. */
export function routeSql(): string {
  const [pickup, dropoff] = ['pickup_zone_id', 'dropoff_zone_id'].map(
    (zone) => `(CASE WHEN ${zone} >= ${ZONE_COUNT} THEN ${ZONE.unknown} ELSE ${zone} END)`,
  );
  return `CAST(${pickup} * ${ZONE_COUNT} + ${dropoff} AS INTEGER)`;
}

export function endsOf(route: number): [pickup: number, dropoff: number] {
  return [Math.floor(route / ZONE_COUNT), route % ZONE_COUNT];
}

function listed(zone: number): number {
  return zone >= ZONE_COUNT ? ZONE.unknown : zone;
}

/** The trips with their route columns. Each run of rows is looked up in its own table, up to the row `end`. */
export function withRoutes(trips: TripColumns, runs: readonly { routes: Routes; end: number }[]): TripColumns {
  const columns = { ...trips.columns };
  for (const name of ROUTE_COLUMNS) {
    const column = (columns[name] = sharedFloat32(trips.rows));
    let row = 0;
    for (const { routes, end } of runs) {
      const table = routes[name];
      for (; row < end; row++) {
        const route = routeOf(columns, row);
        column[row] = table && route >= 0 ? table[route] : NaN;
      }
    }
  }
  return { ...trips, columns };
}
