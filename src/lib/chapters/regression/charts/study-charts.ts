import { count } from '../../../core/format.js';
import type { Tuning } from '../studies/grid.js';
import type { LatestMonthsTest } from '../studies/latest-months.js';
import type { Chart } from '../../../charts/chart.js';
import { lineChart } from '../../../charts/line-chart.js';
import { COLORS } from '../../../charts/theme.js';

/** Cross-validated error as trees are added, for each depth. */
export function tuningChart({ curves, best }: Tuning): Chart {
  const rows = curves.map(({ trees, rmse, depth }) => ({ trees, rmse, depth: `Depth ${depth}` }));
  return lineChart(rows, {
    title: 'Error as trees are added',
    subtitle: `The mean over ${best.foldRmse.length} folds of the training trips, each scored by trees fitted on the others.`,
    alt: 'A line for each depth, of cross-validated error against the number of trees.',
    x: { field: 'trees', title: 'Trees', format: 'count', scale: 'zero' },
    y: { field: 'rmse', title: 'RMSE (dollars)', format: 'money' },
    series: { field: 'depth', title: 'Depth' },
  });
}

/** The error in each month of a model that never saw the latest ones. */
export function monthlyErrorChart({ months, trainingRows }: LatestMonthsTest): Chart | undefined {
  if (months.length === 0) return undefined;
  const [earlier, latest] = ['Months it learnt from (held-out trips)', 'Later months'];
  const rows = months.map(({ segment, rmse, isLatest }) => ({
    month: segment,
    rmse,
    period: isLatest ? latest : earlier,
  }));
  return lineChart(rows, {
    title: 'Fare error month by month',
    subtitle: `Boosted trees fitted on ${count(trainingRows)} trips of the earlier months.`,
    alt: 'The error in each month, with the months after the training trips in another colour.',
    x: { field: 'month', title: 'Month of pickup', dates: 'month' },
    y: { field: 'rmse', title: 'RMSE (dollars)', format: 'money' },
    series: { field: 'period', title: 'Period', colors: { [earlier]: COLORS.main, [latest]: COLORS.accent } },
  });
}
