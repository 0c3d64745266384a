import type { Reason } from '../../lake/clean/rules.js';
import type { Workspace } from '../../lake/workspace.js';
import type { Service } from '../../tlc/services.js';
import { MONTHLY_ROWS } from './gold.js';

/** Stands for the month of a row with no date, or with one in a month in which no trip was kept. */
export const OTHER_MONTH = 'Other';

export interface MonthlyRows {
  service: Service;
  /** `2023-01`, or `OTHER_MONTH`. */
  month: string;
  /** Null for the rows kept. */
  reason: Reason | null;
  rows: number;
}

/** SQL for the rows of a gold table, with a misdated row's month replaced so that 2008 doesn't stretch a time axis. */
export async function withKeptMonths(workspace: Workspace, gold: string): Promise<string> {
  await workspace.gold(MONTHLY_ROWS);
  return `(SELECT own.*, coalesce(kept.month, '${OTHER_MONTH}') AS kept_month FROM ${gold} AS own
    LEFT JOIN (SELECT DISTINCT month FROM monthly_rows WHERE reason IS NULL) AS kept ON kept.month = own.month)`;
}

/** Every row read, counted by service, month and what became of it. */
export async function monthlyRows(workspace: Workspace): Promise<MonthlyRows[]> {
  const source = await withKeptMonths(workspace, MONTHLY_ROWS.name);
  return workspace.query<MonthlyRows>(`
    SELECT service, kept_month AS month, reason, sum(row_count) AS rows FROM ${source}
    GROUP BY 1, 2, 3 ORDER BY 2, 1, 3 NULLS FIRST`);
}
