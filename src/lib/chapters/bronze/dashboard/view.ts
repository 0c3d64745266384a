import { BINS, measureTitle, type BinnedColumn } from '../../../trips/measures.js';
import { barChart } from '../../../charts/bar-chart.js';
import { gapsChart } from '../charts/gaps-chart.js';
import { measureAxis, measureTip, seriesColor, type Measure } from '../../../charts/channels.js';
import { columnChart } from '../../../charts/column-chart.js';
import { defineChart } from '../../../charts/define-chart.js';
import { PLOT } from '../../../charts/theme.js';
import { count, money, percent } from '../../../core/format.js';
import type { Dashboard } from '../../../charts/dashboard/dashboard.js';
import { BY_SERVICE, DATE_FILTERS, monthAxis, perService, SERVICE_FILTER } from '../../../charts/dashboard/filters.js';
import { largestFirst, totals } from '../../../charts/dashboard/totals.js';

type Dated = { service: string; year: string; month: string };

export type QualitySheets = {
  rows: (Dated & { read: number; kept: number; rejected: number })[];
  rejected: (Dated & { reason: string; rule: string; rows: number })[];
  missing: (Dated & { column: string; rows: number; missing: number })[];
  distributions: (Dated & { measure: string; bin_start: number; bin_end: number | null; trips: number })[];
};

const ROWS = { field: 'rows', title: 'Rejected rows', format: 'count' } as const;

/** Shares of each service's own trips, so that a small service shows beside a large one. */
function distribution({ distributions }: QualitySheets, column: BinnedColumn) {
  const { width, limit } = BINS[column];
  const bins = totals(
    distributions.filter(({ measure }) => measure === column),
    ['service', 'bin_start'],
    ['trips'],
  );
  const points = totals(bins, ['service'], ['trips']).flatMap(({ service, trips: all }) =>
    Array.from({ length: limit / width }, (_, bin) => {
      const trips = bins.find((row) => row.service === service && row.bin_start === bin * width)?.trips ?? 0;
      return { service, from: bin * width, trips, share: trips / all };
    }),
  );
  type Point = (typeof points)[number];
  const isFare = column === 'fare';
  const x: Measure<Point> = { field: 'from', title: measureTitle(column), format: isFare ? 'money' : 'decimal' };
  const y: Measure<Point> = { field: 'share', title: 'Share of the service’s trips', format: 'percent' };
  const trips: Measure<Point> = { field: 'trips', title: 'Trips', format: 'count' };
  const text = {
    title: isFare ? 'Fares of the kept trips' : 'Distances of the kept trips',
    subtitle: `In bins of ${isFare ? `${money(width)}, up to ${money(limit, 0)}` : `${width} miles, up to ${limit}`}.`,
    alt: `A histogram of ${x.title.toLowerCase()} for each service.`,
  };
  const tooltip = [
    { field: 'service', title: 'Service' },
    measureTip({ ...x, title: 'From' }),
    measureTip(trips),
    measureTip(y),
  ];
  return defineChart(text, {
    data: { values: points },
    ...PLOT,
    encoding: { x: measureAxis(x), y: { ...measureAxis(y), stack: null }, color: seriesColor(points, BY_SERVICE) },
    layer: [
      { mark: { type: 'area', interpolate: 'step-after', opacity: 0.15 } },
      { mark: { type: 'line', interpolate: 'step-after' } },
      // Unseen marks in the middle of each step carry the tooltips.
      { mark: { type: 'circle', size: 220, opacity: 0, xOffset: 5 }, encoding: { tooltip } },
    ],
  });
}

export const DATA_QUALITY: Dashboard<QualitySheets> = {
  id: 'data-quality',
  title: 'Data quality',
  about: 'What was read, what cleaning rejected and why, and what is missing.',
  filters: [SERVICE_FILTER, ...DATE_FILTERS, { field: 'reason', label: 'Reason', all: 'All reasons', order: 'sorted' }],
  headlines({ rows, rejected }) {
    const services = totals(rows, ['service'], ['read', 'kept']).map((row) => ({
      ...row,
      rejected: rejected.reduce((sum, each) => sum + (each.service === row.service ? each.rows : 0), 0),
    }));
    return [
      perService('Rows read', services, (row) => count(row.read)),
      perService('Trips kept', services, (row) => count(row.kept)),
      perService('Rejected for the chosen reasons', services, (row) => count(row.rejected)),
      perService('Their share of the rows read', services, (row) => percent(row.rejected / row.read, 2)),
    ];
  },
  panels: [
    {
      picks: 'reason',
      whenEmpty: 'None of these rows was rejected.',
      draw({ rejected }) {
        const reasons = totals(rejected, ['reason'], ['rows']);
        return barChart(reasons, {
          title: 'Rejected rows by reason',
          alt: 'Bars of the rows that each cleaning rule rejected.',
          label: { field: 'reason', title: 'Reason', order: largestFirst(reasons, 'reason', 'rows') },
          value: ROWS,
        });
      },
    },
    {
      whenEmpty: 'Every column of these rows is at least 99.95% full.',
      draw: ({ missing }) => gapsChart(totals(missing, ['service', 'column'], ['rows', 'missing'])),
    },
    {
      picks: 'month',
      wide: true,
      whenEmpty: 'None of these rows was rejected.',
      draw({ rejected }) {
        const months = totals(rejected, ['service', 'month'], ['rows']);
        return columnChart(months, {
          title: 'Rejected rows by month',
          subtitle: '“Other” holds rows with no date, or with one outside the files’ months.',
          alt: 'Columns of the rows rejected in each month, stacked by service.',
          x: monthAxis(months),
          y: ROWS,
          series: BY_SERVICE,
          stacked: true,
        });
      },
    },
    { draw: (sheets) => distribution(sheets, 'fare') },
    { draw: (sheets) => distribution(sheets, 'distance_miles') },
  ],
};
