import type { Engine } from '../../engine/engine.js';
import { SERVICES, type Service } from '../../tlc/services.js';
import { AT_MIDNIGHT } from '../clean/derive.js';
import type { FileFacts } from '../intake.js';
import { lacksTimesOfDay } from './meaning/roles.js';

/** The services and months of a file of bronze, and whether its pickups are only dates. */
export async function survey(
  engine: Engine,
  path: string,
): Promise<Pick<FileFacts, 'services' | 'months'> & { datesOnly: boolean }> {
  const { dialect } = engine;
  const groups = await engine.query<{ service: Service; month: string | null; midnight: boolean | null; rows: number }>(
    `SELECT service, ${dialect.yearMonth('first_day')} AS month, midnight, rows
      FROM (SELECT service, date_trunc('month', pickup_at) AS first_day, ${AT_MIDNIGHT} AS midnight, count(*) AS rows
        FROM ${dialect.parquet([path])} GROUP BY ALL) ORDER BY first_day`,
  );
  const months = new Map<string, number>();
  for (const { month, rows } of groups) if (month !== null) months.set(month, (months.get(month) ?? 0) + rows);
  const [atMidnight, timed] = [true, false].map((midnight) =>
    groups.reduce((sum, group) => sum + (group.midnight === midnight ? group.rows : 0), 0),
  );
  return {
    services: SERVICES.filter((service) => groups.some((group) => group.service === service)),
    months: Object.fromEntries(months),
    datesOnly: lacksTimesOfDay(atMidnight, atMidnight + timed),
  };
}
