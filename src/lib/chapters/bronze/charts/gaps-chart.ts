// This also runs in the browser, on the dashboard of data quality.
import { percent } from '../../../core/format.js';
import { ranked } from '../../../trips/groups.js';
import { SERVICE_NAMES } from '../../../tlc/services.js';
import { barChart } from '../../../charts/bar-chart.js';
import type { Chart } from '../../../charts/chart.js';

interface Gap {
  /** Its name. */
  service: string;
  column: string;
  rows: number;
  missing: number;
}

/** A share that would read as 0.0% gets no bar. */
export const isWideGap = ({ missing, rows }: Gap) => missing / rows >= 0.0005;

/** The columns with missing values, the emptiest first. */
export function gapsChart(gaps: readonly Gap[]): Chart {
  const several = gaps.some(({ service }) => service !== gaps[0].service);
  const bars = gaps.filter(isWideGap).map(({ service, column, missing, rows }) => ({
    service,
    column: several ? `${column}, ${service}` : column,
    share: missing / rows,
  }));
  return barChart(
    ranked(bars, ({ share }) => share),
    {
      title: `The emptiest column lacks ${percent(Math.max(0, ...bars.map(({ share }) => share)))} of its values`,
      subtitle:
        'Before cleaning, in the months whose files have them. Columns that are never filled, or 99.95% full, are left out.',
      alt: 'Bars of the share of rows with no value in a column, the emptiest first.',
      label: { field: 'column', title: 'Column' },
      value: { field: 'share', title: 'Share of rows with no value', format: 'percent' },
      series: { field: 'service', title: 'Service', order: Object.values(SERVICE_NAMES) },
    },
  );
}
