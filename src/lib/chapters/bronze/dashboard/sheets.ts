import { reportedMonthSql } from '../../../trips/months.js';
import { MONTHLY_HISTOGRAMS } from '../questions/gold.js';
import { monthlyMissingValues } from '../questions/missing-values.js';
import { monthlyRows } from '../questions/monthly-rows.js';
import { BINS, type BinnedColumn } from '../../../trips/measures.js';
import { groupsOf, sumOf } from '../../../trips/groups.js';
import type { Workspace } from '../../../lake/workspace.js';
import type { Service } from '../../../tlc/services.js';
import type { Contents } from '../../../charts/dashboard/dashboard.js';
import type { QualitySheets } from './view.js';
import { dated } from '../../../charts/dashboard/dated.js';
import { lackingNotes } from '../../../charts/dashboard/lacking.js';

interface Bin {
  service: Service;
  month: string;
  measure: BinnedColumn;
  bin_start: number;
  trips: number;
}

const DATED = ['service', 'year', 'month'];

export async function dataQualityContents(workspace: Workspace): Promise<Contents<QualitySheets>> {
  const counts = await monthlyRows(workspace);
  const rules = new Map(workspace.intake.rules.map(({ reason, about }) => [reason, about]));
  await workspace.gold(MONTHLY_HISTOGRAMS);
  const bins = await workspace.query<Bin>(`
    SELECT service, ${reportedMonthSql(workspace)} AS month, measure, bin_start, sum(trips) AS trips
    FROM monthly_histograms GROUP BY 1, 2, 3, 4 ORDER BY 1, 2, 3, 4`);
  const sheets: QualitySheets = {
    rows: groupsOf(counts, ({ service, month }) => `${service} ${month}`).map((own) => {
      const read = sumOf(own, ({ rows }) => rows);
      const kept = sumOf(own, ({ reason, rows }) => (reason === null ? rows : 0));
      return { ...dated(own[0]), read, kept, rejected: read - kept };
    }),
    rejected: counts.flatMap(({ reason, rows, ...when }) =>
      reason === null ? [] : { ...dated(when), reason: rules.get(reason) ?? reason, rule: reason, rows },
    ),
    missing: (await monthlyMissingValues(workspace)).map((row) => ({ ...row, ...dated(row) })),
    distributions: bins.map((bin) => {
      const { width, limit } = BINS[bin.measure];
      return { ...bin, ...dated(bin), bin_end: bin.bin_start < limit ? bin.bin_start + width : null };
    }),
  };
  return {
    sheets,
    columns: {
      rows: [...DATED, 'read', 'kept', 'rejected'],
      rejected: [...DATED, 'reason', 'rule', 'rows'],
      missing: [...DATED, 'column', 'rows', 'missing'],
      distributions: [...DATED, 'measure', 'bin_start', 'bin_end', 'trips'],
    },
    notes: [
      ...(sheets.rejected.length === 0 ? ['No row was rejected.'] : []),
      ...(sheets.missing.every(({ missing }) => missing === 0) ? ['No value is missing.'] : []),
      ...lackingNotes(workspace, 'fare', 'distance_miles'),
    ],
  };
}
