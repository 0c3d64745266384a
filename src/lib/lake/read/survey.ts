import type { Engine } from '../../engine/engine.js';
import { SERVICES, type Service } from '../../tlc/services.js';
import { AT_MIDNIGHT } from '../clean/derive.js';
import type { FileFacts } from '../intake.js';
import { lacksTimesOfDay } from './meaning/roles.js';

/**
 * The services and months of a file of bronze, and whether its pickups are only dates.
 * @param only The service of all its rows, if that is known.
 */
export async function survey(
  engine: Engine,
  path: string,
  only?: Service,
): Promise<Pick<FileFacts, 'services' | 'months'> & { datesOnly: boolean }> {
  const { dialect } = engine;
  // A row's day is found much sooner than its month.
  const days = `SELECT ${only ? `'${only}' AS service` : 'service'}, CAST(pickup_at AS DATE) AS pickup_day,
      count(*) AS rows, sum(CASE WHEN ${AT_MIDNIGHT} THEN 1 ELSE 0 END) AS midnights
    FROM ${dialect.parquet([path])} GROUP BY ${only ? '' : 'service, '}pickup_day`;
  const groups = await engine.query<{ service: Service; month: string | null; rows: number; midnights: number }>(
    `SELECT service, ${dialect.yearMonth('CAST(pickup_day AS TIMESTAMP)')} AS month, sum(rows) AS rows,
        sum(midnights) AS midnights, min(pickup_day) AS first_day
      FROM (${days}) GROUP BY service, month ORDER BY first_day`,
  );
  const months = new Map<string, number>();
  for (const { month, rows } of groups) if (month !== null) months.set(month, (months.get(month) ?? 0) + rows);
  const atMidnight = groups.reduce((sum, { midnights }) => sum + midnights, 0);
  const dated = [...months.values()].reduce((sum, rows) => sum + rows, 0);
  return {
    services: SERVICES.filter((service) => groups.some((group) => group.service === service)),
    months: Object.fromEntries(months),
    datesOnly: lacksTimesOfDay(atMidnight, dated),
  };
}
