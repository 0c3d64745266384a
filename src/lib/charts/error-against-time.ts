import { categoryTip, measureAxis, measureTip, seriesColor, type Measure } from './channels.js';
import type { Chart } from './chart.js';
import { defineChart } from './define-chart.js';
import { PLOT } from './theme.js';
import { timedText, type Timed } from './timed-text.js';

/** A model's test error and the time its fit took. */
export interface TimedModel extends Timed {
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
    timedText(models, {
      title: 'What accuracy costs in training time',
      subtitle: 'Lower and further left is better. Times are from the machine that ran this report.',
      alt: 'A point for each model, by its training time and its test error.',
    }),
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
