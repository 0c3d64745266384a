import type { Reason } from '../../../lake/clean/rules.js';
import type { Selection } from '../../../lake/workspace.js';
import type { Service } from '../../../tlc/services.js';
import { reportedMonthSql } from '../../../trips/months.js';
import { MONTHLY_ROWS } from './gold.js';

export interface MonthlyRows {
  service: Service;
  /** `2023-01`, or `OTHER_MONTH`. */
  month: string;
  /** Null for the rows kept. */
  reason: Reason | null;
  rows: number;
}

/** Every row read, counted by service, month and what became of it. */
export async function monthlyRows(selection: Selection): Promise<MonthlyRows[]> {
  const workspace = await selection.resolve();
  await workspace.gold(MONTHLY_ROWS);
  return workspace.query<MonthlyRows>(`
    SELECT service, ${reportedMonthSql(workspace)} AS month, reason, sum(row_count) AS rows FROM monthly_rows
    GROUP BY 1, 2, 3 ORDER BY 2, 1, 3 NULLS FIRST`);
}
