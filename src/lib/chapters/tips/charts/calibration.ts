import { count } from '../../../core/format.js';
import type { TipStudy } from '../studies/study.js';
import { categoryTip, measureAxis, measureTip, seriesColor } from '../../../charts/channels.js';
import type { Chart } from '../../../charts/chart.js';
import { defineChart } from '../../../charts/define-chart.js';
import { COLORS, PLOT } from '../../../charts/theme.js';

/** Each model's own predictions for the test trips, against the tips that were given. */
export function calibrationChart({ label, scores, testTrips }: TipStudy): Chart {
  const rows = [scores.boosted, scores.linear, scores.single].flatMap(
    (score) => score?.tenths.map((tenth) => ({ ...tenth, model: score.name })) ?? [],
  );
  const top = Math.max(...rows.flatMap(({ predicted, actual }) => [predicted, actual]));
  const model = { field: 'model', title: 'Model' } as const;
  const predicted = { field: 'predicted', title: 'Mean predicted tip', format: 'money' } as const;
  const actual = { field: 'actual', title: 'Mean actual tip', format: 'money' } as const;
  const text = {
    title: `Predicted against actual ${label}s`,
    subtitle: `${count(testTrips)} test trips, in equal groups by predicted tip. On the dashed line a model is right on average.`,
    alt: 'For each model, the mean actual tip against the mean predicted tip of each group, beside a diagonal.',
  };
  return defineChart(text, {
    width: PLOT.width,
    height: PLOT.height,
    encoding: { x: measureAxis(predicted), y: measureAxis(actual) },
    layer: [
      {
        data: { values: [0, top].map((tip) => ({ predicted: tip, actual: tip })) },
        mark: { type: 'line', color: COLORS.muted, strokeDash: [5, 4], strokeWidth: 1.5 },
      },
      {
        data: { values: rows },
        mark: { type: 'line', point: { size: 45 }, strokeWidth: 1.2 },
        encoding: {
          color: seriesColor(rows, model),
          tooltip: [categoryTip(model), measureTip(predicted), measureTip(actual)],
        },
      },
    ],
  });
}
