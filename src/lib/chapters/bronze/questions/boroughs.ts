import { LacksData } from '../../../core/errors.js';
import type { Selection } from '../../../lake/workspace.js';
import { NO_BOROUGH } from '../../../tlc/codes.js';
import type { Service } from '../../../tlc/services.js';
import { byService, sumOf } from '../../../trips/groups.js';

/** How far the join to the zone table reaches in one service. */
export interface BoroughJoin {
  service: Service;
  trips: number;
  /** Trips with a known borough at both ends, and those of them that stay in one. */
  placed: number;
  withinBorough: number;
  commonest?: { pickup: string; dropoff: string; trips: number };
}

const NO_PLACE = `('${NO_BOROUGH.join("', '")}')`;

export async function joinedBoroughs(selection: Selection): Promise<BoroughJoin[]> {
  const workspace = await selection.resolve();
  if (workspace.lacks('pickup_borough', 'dropoff_borough').length > 0) {
    throw new LacksData('These trips have no borough names.', 'Name TLC’s zone files with --zones to get them.');
  }
  return workspace.cached('joined-boroughs', NO_PLACE, async () => {
    type Pair = { service: Service; pickup: string; dropoff: string; trips: number; placed: boolean | null };
    const pairs = await workspace.query<Pair>(`
      SELECT *, pickup NOT IN ${NO_PLACE} AND dropoff NOT IN ${NO_PLACE} AS placed FROM (
        SELECT service, pickup_borough AS pickup, dropoff_borough AS dropoff, count(*) AS trips FROM silver GROUP BY ALL
      ) ORDER BY trips DESC, pickup, dropoff`);
    return byService(pairs).map((own) => {
      const placed = own.filter((pair) => pair.placed);
      const top = placed.at(0);
      return {
        service: own[0].service,
        trips: sumOf(own, (pair) => pair.trips),
        placed: sumOf(placed, (pair) => pair.trips),
        withinBorough: sumOf(placed, (pair) => (pair.pickup === pair.dropoff ? pair.trips : 0)),
        commonest: top && { pickup: top.pickup, dropoff: top.dropoff, trips: top.trips },
      };
    });
  });
}
