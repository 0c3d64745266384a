import { LONGEST_MINUTES } from '../questions/gold.js';
import type { TipCorrelation } from '../questions/tipping.js';
import { barChart } from '../../../charts/bar-chart.js';
import type { Chart } from '../../../charts/chart.js';
import { SERVICE_NAMES } from '../../../tlc/services.js';
import { named, SERVICE } from '../../../charts/panels.js';
import { byService, ranked } from '../../../trips/groups.js';
import { coverage } from './coverage.js';

export function tipCorrelationChart(correlations: readonly TipCorrelation[]): Chart {
  const closest = new Set(
    byService(correlations).map((own) => ranked(own, (row) => Math.abs(row.correlation))[0].label),
  );
  return barChart(named(ranked(correlations, (row) => row.correlation)), {
    title:
      closest.size === 1
        ? `The tip moves most closely with the ${[...closest][0].toLowerCase()}`
        : 'What moves with the tip',
    subtitle: `${coverage(correlations)} Trips of over ${LONGEST_MINUTES} minutes are left out. 1 is a perfect straight-line relation, and 0 is none.`,
    alt: 'Bars of the correlation of the tip with the fare, the distance and other columns.',
    label: { field: 'label', title: 'Column' },
    value: { field: 'correlation', title: 'Correlation with the tip (Pearson)', format: 'precise', digits: 2 },
    series: { ...SERVICE, order: Object.values(SERVICE_NAMES) },
  });
}
