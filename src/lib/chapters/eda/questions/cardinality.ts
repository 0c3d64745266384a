import type { Selection } from '../../../lake/workspace.js';
import type { Service } from '../../../tlc/services.js';

const CODED_COLUMNS = [
  'vendor',
  'license',
  'rate_code',
  'payment_type',
  'store_and_forward',
  'trip_type',
  'pickup_zone_id',
  'dropoff_zone_id',
] as const;

export type CodedColumn = (typeof CODED_COLUMNS)[number];

/** How one service uses one coded column. */
export interface Cardinality {
  column: CodedColumn;
  service: Service;
  /** Different values, not counting null. */
  distinct: number;
  /** The most frequent value; of equally frequent ones, the lowest. */
  commonest: string | number | boolean;
  /** The zone's name, if the commonest value is a zone that has one. */
  zoneName?: string;
  /** Its share of the trips that have a value. */
  share: number;
}

/** For each coded column that the trips have: how many values it takes, and the commonest. */
export async function countCodes(selection: Selection): Promise<Cardinality[]> {
  const workspace = await selection.resolve();
  return workspace.cached('cardinality', {}, async () => {
    const found: Cardinality[] = [];
    for (const column of CODED_COLUMNS) {
      const rows = await workspace.query<{ service: Service; code: Cardinality['commonest']; trips: number }>(`
        SELECT service, ${column} AS code, count(*) AS trips FROM silver WHERE ${column} IS NOT NULL
        GROUP BY ALL ORDER BY trips DESC, code`);
      for (const service of workspace.services) {
        const own = rows.filter((row) => row.service === service);
        if (own.length === 0) continue;
        const [{ code, trips }] = own;
        const zoneName = column.endsWith('zone_id') ? workspace.zones.find(({ id }) => id === code)?.name : undefined;
        const share = trips / own.reduce((sum, row) => sum + row.trips, 0);
        found.push({ column, service, distinct: own.length, commonest: code, zoneName, share });
      }
    }
    return found;
  });
}
