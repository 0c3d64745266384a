import { TOP_SALES_TAX } from '../questions/gold.js';
import type { TipsBySalesTax } from '../questions/tipping.js';
import type { Chart } from '../../../charts/chart.js';
import { columnChart } from '../../../charts/column-chart.js';
import { wellFilled } from './coverage.js';

export function tipBySalesTaxChart(groups: readonly TipsBySalesTax[]): Chart {
  const { rows, note } = wellFilled(groups);
  const label = (from: number) => (from < TOP_SALES_TAX ? `$${from}–${from + 1}` : `$${from}+`);
  return columnChart(
    rows.map((row) => ({ ...row, tax: label(row.tax_from) })),
    {
      title: 'For-hire tips by the sales tax on the trip',
      subtitle: `Trips with no tip count as $0.${note}`,
      alt: 'Bars of the mean tip of for-hire trips, for each dollar of sales tax.',
      x: { field: 'tax', title: 'Sales tax' },
      y: { field: 'mean_tip', title: 'Mean tip', format: 'money' },
    },
  );
}
