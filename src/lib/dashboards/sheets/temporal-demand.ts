import { HOURLY_DEMAND } from '../../analysis/eda/gold.js';
import { WEEKDAYS } from '../../core/format.js';
import type { Workspace } from '../../lake/workspace.js';
import { SERVICE_NAMES, type Service } from '../../tlc/services.js';
import type { Contents } from '../dashboard.js';
import type { DemandRow, DemandSheets } from '../views/temporal-demand.js';
import { lackingNotes } from './lacking.js';

type Stored = Omit<DemandRow, 'service' | 'weekday'> & { service: Service; weekday: number };

const COLUMNS = 'service borough year month weekday hour trips fare_trips fare_sum distance_trips distance_sum';

export async function temporalDemandContents(workspace: Workspace): Promise<Contents<DemandSheets>> {
  await workspace.gold(HOURLY_DEMAND);
  const rows = await workspace.query<Stored>(`
    SELECT service, coalesce(pickup_borough, 'Not recorded') AS borough, substr(month, 1, 4) AS year, month, weekday,
      pickup_hour AS hour, trips, fare_trips, fare_sum, distance_trips, distance_sum
    FROM hourly_demand WHERE month IS NOT NULL ORDER BY service, borough, month, weekday, hour`);
  const hours = rows.map((row) => ({
    ...row,
    service: SERVICE_NAMES[row.service],
    weekday: WEEKDAYS[row.weekday - 1],
  }));
  return {
    sheets: { hours },
    columns: { hours: COLUMNS.split(' ') },
    notes: lackingNotes(workspace, 'pickup_at', 'fare', 'distance_miles', 'pickup_borough'),
  };
}
