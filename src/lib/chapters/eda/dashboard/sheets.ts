import { reportedMonthSql } from '../../../trips/months.js';
import { HOURLY_DEMAND } from '../questions/gold.js';
import { WEEKDAYS } from '../../../core/format.js';
import type { Workspace } from '../../../lake/workspace.js';
import type { Service } from '../../../tlc/services.js';
import type { Contents } from '../../../charts/dashboard/dashboard.js';
import type { DemandRow, DemandSheets } from './view.js';
import { dated } from '../../../charts/dashboard/dated.js';
import { lackingNotes } from '../../../charts/dashboard/lacking.js';

type Stored = Omit<DemandRow, 'service' | 'year' | 'weekday'> & { service: Service; weekday: number };

const COLUMNS = 'service borough year month weekday hour trips fare_trips fare_sum distance_trips distance_sum';

export async function temporalDemandContents(workspace: Workspace): Promise<Contents<DemandSheets>> {
  await workspace.gold(HOURLY_DEMAND);
  const rows = await workspace.query<Stored>(`
    SELECT service, coalesce(pickup_borough, 'Not recorded') AS borough, ${reportedMonthSql(workspace)} AS month, weekday,
      pickup_hour AS hour, sum(trips) AS trips, sum(fare_trips) AS fare_trips, round(sum(fare_sum), 2) AS fare_sum,
      sum(distance_trips) AS distance_trips, round(sum(distance_sum), 6) AS distance_sum
    FROM hourly_demand WHERE weekday IS NOT NULL GROUP BY 1, 2, 3, 4, 5 ORDER BY 1, 2, 3, 4, 5 NULLS LAST`);
  const hours = rows.map((row) => ({ ...row, ...dated(row), weekday: WEEKDAYS[row.weekday - 1] }));
  return {
    sheets: { hours },
    columns: { hours: COLUMNS.split(' ') },
    notes: lackingNotes(workspace, 'pickup_at', 'fare', 'distance_miles', 'pickup_borough'),
  };
}
