import { count } from '../../core/format.js';
import type { Tuning } from '../../models/study/grid.js';
import type { LatestMonthsTest } from '../../models/study/latest-months.js';
import { categoryTip, measureAxis, measureTip, seriesColor, type Measure } from '../channels.js';
import type { Chart } from '../chart.js';
import { defineChart } from '../define-chart.js';
import { lineChart } from '../line-chart.js';
import { COLORS, PLOT } from '../theme.js';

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

/** A model's test error and the time its fit took. */
export interface TimedModel {
  name: string;
  rmse: number;
  seconds: number;
}

/** Error against training time. Points can lie close together, so a legend names them. */
export function errorAgainstTimeChart(models: readonly TimedModel[]): Chart {
  const rows = models.map(({ name, rmse, seconds }) => ({ name, rmse, seconds: Math.max(0.001, seconds) }));
  const x: Measure<TimedModel> = { field: 'seconds', title: 'Training time (seconds)', format: 'precise' };
  const y: Measure<TimedModel> = { field: 'rmse', title: 'Test RMSE (dollars)', format: 'money' };
  const name = { field: 'name', title: 'Model' } as const;
  const color = { ...seriesColor(rows, name), legend: { title: null, orient: 'right' as const, labelLimit: 320 } };
  return defineChart(
    {
      title: 'What accuracy costs in training time',
      subtitle: 'Lower and further left is better. Times are from the machine that ran this report.',
      alt: 'A point for each model, by its training time and its test error.',
    },
    {
      data: { values: rows },
      width: PLOT.width - 220,
      height: PLOT.height,
      mark: { type: 'point', filled: true, size: 130, opacity: 1 },
      encoding: {
        x: measureAxis(x),
        y: measureAxis(y),
        color,
        shape: { ...categoryTip(name), scale: { domain: color.scale.domain }, legend: color.legend },
        tooltip: [categoryTip(name), measureTip(y), measureTip(x)],
      },
    },
  );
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
