import { requireColumns } from '../../../lake/require-columns.js';
import type { Selection } from '../../../lake/workspace.js';
import type { Service } from '../../../tlc/services.js';
import { BINS, binSql } from '../../../trips/measures.js';

/** The size of a cell of the grid. */
export const CELL = { miles: 1, dollars: BINS.fare.width } as const;

export interface FareByDistance {
  service: Service;
  /** Each cell's lowest distance and fare. Trips past the limits of the bins are in no cell. */
  cells: { miles: number; fare: number; trips: number }[];
  /** The least-squares line through the trips in the cells, unless they all have one distance. */
  line: { base: number; perMile: number } | null;
}

/** Trips counted on a grid of distance and fare, for each service that has both. */
export async function fareByDistance(selection: Selection): Promise<FareByDistance[]> {
  const workspace = await selection.resolve();
  requireColumns(workspace, 'Fare against distance', 'fare', 'distance_miles');
  return workspace.cached('fare-by-distance', { CELL, BINS }, async () => {
    const inGrid = `FROM silver WHERE distance_miles < ${BINS.distance_miles.limit} AND fare < ${BINS.fare.limit}`;
    const cells = await workspace.query<{ service: Service; miles: number; dollars: number; trips: number }>(`
      SELECT service, ${binSql('distance_miles', CELL.miles)} AS miles, ${binSql('fare')} AS dollars, count(*) AS trips
      ${inGrid} GROUP BY ALL ORDER BY miles, dollars`);
    const lines = await workspace.query<{ service: Service; base: number; per_mile: number }>(`
      SELECT service, round(regr_intercept(fare, distance_miles), 6) AS base,
        round(regr_slope(fare, distance_miles), 6) AS per_mile
      ${inGrid} GROUP BY service HAVING min(distance_miles) < max(distance_miles)`);
    return workspace.services.flatMap((service) => {
      const own = cells.filter((cell) => cell.service === service);
      const line = lines.find((candidate) => candidate.service === service);
      if (own.length === 0) return [];
      return {
        service,
        cells: own.map(({ miles, dollars, trips }) => ({ miles, fare: dollars, trips })),
        line: line ? { base: line.base, perMile: line.per_mile } : null,
      };
    });
  });
}
