import type { Reason } from '../../lake/clean/rules.js';
import type { Workspace } from '../../lake/workspace.js';
import type { Service } from '../../tlc/services.js';
import { MONTHLY_ROWS } from './gold.js';

/** Stands for the month of a row with no date, or with one outside the months that the files are about. */
export const OTHER_MONTH = 'Other';

export interface MonthlyRows {
  service: Service;
  /** `2023-01`, or `OTHER_MONTH`. */
  month: string;
  /** Null for the rows kept. */
  reason: Reason | null;
  rows: number;
}

/** SQL for a gold table's `month`, with that of a misdated row replaced so that 2008 doesn't stretch a time axis. */
export function reportedMonthSql({ intake }: Workspace): string {
  const periods = intake.files
    .filter(({ months }) => Object.keys(months).length > 0)
    .map(({ period }) => `month BETWEEN '${period.from}' AND '${period.to}'`);
  return `CASE WHEN ${['false', ...new Set(periods)].join(' OR ')} THEN month ELSE '${OTHER_MONTH}' END`;
}

/** Every row read, counted by service, month and what became of it. */
export async function monthlyRows(workspace: Workspace): Promise<MonthlyRows[]> {
  await workspace.gold(MONTHLY_ROWS);
  return workspace.query<MonthlyRows>(`
    SELECT service, ${reportedMonthSql(workspace)} AS month, reason, sum(row_count) AS rows FROM monthly_rows
    GROUP BY 1, 2, 3 ORDER BY 2, 1, 3 NULLS FIRST`);
}
