import type { GoldTable, Selection } from '../../../lake/workspace.js';
import { KM, queryGold, type TripGroup } from './shared.js';

export const DISTANCE_BY_PASSENGERS: GoldTable = {
  name: 'distance_by_passengers',
  about: 'Trips and mean distance (km), by service and number of passengers.',
  sql: () => `SELECT service, passengers, count(*) AS trips, avg(${KM}) AS mean_km
    FROM silver WHERE passengers IS NOT NULL AND distance_miles IS NOT NULL GROUP BY ALL`,
};

export type PartyDistance = TripGroup & { passengers: number; mean_km: number };

/** For the one to six passengers that a cab can carry. */
export async function distanceByPassengers(selection: Selection): Promise<PartyDistance[]> {
  const workspace = await selection.resolve();
  return queryGold(workspace, {
    what: 'The view by passengers',
    needs: ['passengers', 'distance_miles'],
    table: DISTANCE_BY_PASSENGERS,
    sql: 'SELECT * FROM distance_by_passengers WHERE passengers BETWEEN 1 AND 6 ORDER BY passengers',
  });
}
