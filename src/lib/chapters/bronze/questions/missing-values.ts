import { from } from 'arquero';
import type { Workspace, Selection } from '../../../lake/workspace.js';
import type { Service } from '../../../tlc/services.js';
import { byService, groupsOf, sumOf } from '../../../trips/groups.js';
import { OTHER_MONTH, reportedMonthSql } from '../../../trips/months.js';
import { fieldsRead, MISSING_VALUES } from './gold.js';

/** How many of a service's rows, before cleaning, have no value in a column. */
export interface MissingValues {
  service: Service;
  column: string;
  rows: number;
  missing: number;
}

/**
 * By month. A column in which a service has no value at all is not one of its columns, and is left out. So is a month
 * whose files don't have the column, as those from before a fee began.
 */
export async function monthlyMissingValues(workspace: Workspace): Promise<(MissingValues & { month: string })[]> {
  await workspace.gold(MISSING_VALUES);
  const fields = fieldsRead(workspace.intake);
  const wide = await workspace.query(`
    SELECT service, ${reportedMonthSql(workspace)} AS month, sum(row_count) AS rows,
      ${fields.map((field) => `sum(no_${field}) AS ${field}`).join(', ')}
    FROM missing_values GROUP BY 1, 2 ORDER BY 1, 2`);
  const long = from(wide)
    .fold(fields, { as: ['column', 'missing'] })
    .objects() as (MissingValues & { month: string })[];
  const isRecorded = ({ service, column, month }: (typeof long)[number]) =>
    workspace.intake.files.some(
      ({ services, fields, period }) =>
        services.includes(service) &&
        fields.some((field) => field === column) &&
        (month === OTHER_MONTH || (month >= period.from && month <= period.to)),
    );
  return byService(long.filter(isRecorded))
    .flatMap((own) => groupsOf(own, (row) => row.column))
    .filter((months) => months.some(({ missing, rows }) => missing < rows))
    .flat();
}

/** Over all months. */
export async function missingValues(selection: Selection): Promise<MissingValues[]> {
  const workspace = await selection.resolve();
  const months = await monthlyMissingValues(workspace);
  return groupsOf(months, ({ service, column }) => `${service} ${column}`).map((own) => ({
    service: own[0].service,
    column: own[0].column,
    rows: sumOf(own, (row) => row.rows),
    missing: sumOf(own, (row) => row.missing),
  }));
}
