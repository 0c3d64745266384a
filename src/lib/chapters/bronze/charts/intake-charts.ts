import { monthsSpanning, OTHER_MONTH } from '../../../trips/months.js';
import type { MissingValues } from '../questions/missing-values.js';
import type { MonthlyRows } from '../questions/monthly-rows.js';
import type { Sizes } from '../questions/sizes.js';
import { byService, groupsOf, ranked, sumOf } from '../../../trips/groups.js';
import { bytes, count, percent, plural } from '../../../core/format.js';
import type { Intake } from '../../../lake/intake.js';
import { inMiles } from '../../../trips/measures.js';
import { SERVICE_NAMES } from '../../../tlc/services.js';
import { barChart } from '../../../charts/bar-chart.js';
import type { Chart } from '../../../charts/chart.js';
import { columnChart } from '../../../charts/column-chart.js';
import { gapsChart, isWideGap } from './gaps-chart.js';

const SERVICE = { field: 'service', title: 'Service', order: Object.values(SERVICE_NAMES) } as const;

/** With under two months there is no chart. */
export function monthsChart(counts: readonly MonthlyRows[]): Chart | undefined {
  const dated = counts.filter(({ month }) => month !== OTHER_MONTH);
  const strays = sumOf(counts, ({ month, rows }) => (month === OTHER_MONTH ? rows : 0));
  const months = monthsSpanning(dated.map(({ month }) => month));
  if (months.length < 2) return undefined;
  const columns = byService(dated).flatMap((own) =>
    months.map((month) => ({
      service: SERVICE_NAMES[own[0].service],
      month,
      rows: sumOf(own, (row) => (row.month === month ? row.rows : 0)),
    })),
  );
  const totals = groupsOf(columns, ({ month }) => month).map((own) => sumOf(own, ({ rows }) => rows));
  const [fewest, most, empty] = [Math.min(...totals), Math.max(...totals), totals.filter((rows) => rows === 0).length];
  const range = fewest === most ? plural(most, 'row') : `from ${count(fewest)} to ${count(most)} rows`;
  return columnChart(columns, {
    title:
      empty > 0
        ? `No rows came in for ${count(empty)} of the ${count(months.length)} months`
        : `Each month has ${range}`,
    subtitle:
      strays > 0
        ? `Not drawn: ${plural(strays, 'row')} with no date, or with one outside the files’ months.`
        : undefined,
    alt: `Columns of the rows in each of ${plural(months.length, 'month')}.`,
    x: { field: 'month', title: 'Month of pickup' },
    y: { field: 'rows', title: 'Rows', format: 'count' },
    series: SERVICE,
    stacked: true,
  });
}

/** With no gap wide enough to draw there is no chart. */
export function missingChart(values: readonly MissingValues[]): Chart | undefined {
  const named = values.map((value) => ({ ...value, service: SERVICE_NAMES[value.service] }));
  return named.some(isWideGap) ? gapsChart(named) : undefined;
}

/** With no rejected row there is no chart. */
export function rejectedChart({ rules, read, kept }: Intake): Chart | undefined {
  const reasons = ranked(rules, (rule) => rule.rows)
    .filter(({ rows }) => rows > 0)
    .map(({ about, rows }) => ({ about: inMiles(about), rows }));
  if (reasons.length === 0) return undefined;
  return barChart(reasons, {
    title: `The leading rule accounts for ${percent(reasons[0].rows / (read - kept), 0)} of the rejected rows`,
    subtitle: `${count(read - kept)} of ${plural(read, 'row')}, each under the first rule that it breaks.`,
    alt: `Bars of the rows that each rule rejected. The leading reason: ${reasons[0].about}.`,
    label: { field: 'about', title: 'Reason' },
    value: { field: 'rows', title: 'Rows', format: 'count' },
  });
}

export function sizesChart({ csv, sources, bronze, silver, measuredRows }: Sizes): Chart {
  const [unit, divisor] = csv >= 2e9 ? ['GB', 1e9] : csv >= 2e6 ? ['MB', 1e6] : ['kB', 1e3];
  const forms = {
    'As plain CSV': csv,
    'The files as given': sources,
    'Bronze Parquet': bronze,
    'Silver Parquet': silver,
  };
  return barChart(
    Object.entries(forms).map(([form, size]) => ({ form, size: size / divisor })),
    {
      title: 'The size of the same trips in each form',
      subtitle: `${measuredRows > 0 ? `The CSV size is worked out from ${plural(measuredRows, 'row')}. ` : ''}Bronze and silver add columns of their own.`,
      alt: `Bars of size: ${bytes(csv)} as CSV, ${bytes(bronze)} as bronze Parquet.`,
      label: { field: 'form', title: 'Form' },
      value: { field: 'size', title: `Size (${unit})` },
    },
  );
}
