import { LONGEST_MINUTES } from '../questions/gold.js';
import type { TipCorrelation } from '../questions/tipping.js';
import { barChart } from '../../../charts/bar-chart.js';
import type { Chart } from '../../../charts/chart.js';
import { SERVICE_NAMES } from '../../../tlc/services.js';
import { named, SERVICE } from '../../../charts/panels.js';
import { coverage } from './coverage.js';

export function tipCorrelationChart(correlations: readonly TipCorrelation[]): Chart {
  return barChart(named(correlations.toSorted((a, b) => b.correlation - a.correlation)), {
    title: 'What moves with the tip',
    subtitle: `${coverage(correlations)} Trips of over ${LONGEST_MINUTES} minutes are left out. 1 is a perfect straight-line relation, and 0 is none.`,
    alt: 'Bars of the correlation of the tip with the fare, the distance and other columns, for each service.',
    label: { field: 'label', title: 'Column' },
    value: { field: 'correlation', title: 'Correlation with the tip (Pearson)', format: 'precise' },
    series: { ...SERVICE, order: Object.values(SERVICE_NAMES) },
  });
}
