import { count, percent } from '../../../core/format.js';
import type { Evaluation } from '../../../models/training/evaluation.js';
import { measureAxis, measureTip, type Measure } from '../../../charts/channels.js';
import type { Chart } from '../../../charts/chart.js';
import { defineChart } from '../../../charts/define-chart.js';
import { cellLayer, TRIPS_SHADE } from '../../../charts/layers.js';
import { COLORS } from '../../../charts/theme.js';
import { unitOf, FARE_MODEL } from './units.js';

/** What the chart reads of a trained model. The dashboard of models has no more than this. */
interface Fitted {
  model?: { target: { name: string; label: string } };
  evaluation: Pick<Evaluation, 'fit' | 'fitStep'> & { rows: { test: number } };
}

/** The test trips on a grid of actual against predicted, with the line of perfect predictions. */
export function fitChart({ model = FARE_MODEL, evaluation }: Fitted): Chart {
  const { fit, fitStep, rows } = evaluation;
  const { label } = model.target;
  const { format, name: unit } = unitOf(model);
  const half = fitStep / 2;
  const cells = fit.map((cell) => ({ ...cell, left: cell.actual - half, bottom: cell.predicted - half }));
  const ends = { right: `datum.left + ${fitStep}`, top: `datum.bottom + ${fitStep}` };
  const end = Math.max(fitStep, ...fit.flatMap(({ actual, predicted }) => [actual + half, predicted + half]));
  const measure = (field: keyof (typeof cells)[number], what: string): Measure<(typeof cells)[number]> => ({
    field,
    title: `${what} ${model.target.name} (${unit})`,
    format,
    domain: [0, end],
  });
  const tooltip = [
    measureTip(measure('actual', 'Actual')),
    measureTip(measure('predicted', 'Predicted')),
    measureTip({ field: 'trips', title: 'Trips', format: 'count' }),
  ];
  const beyond = 1 - fit.reduce((sum, { trips }) => sum + trips, 0) / rows.test;
  const diagonal = [0, end].map((value) => ({ left: value, bottom: value }));
  return defineChart(
    {
      title: `Predicted against actual ${label}`,
      subtitle:
        `${count(rows.test)} test trips. Those on the line were predicted exactly.` +
        (beyond > 0 ? ` ${percent(beyond)} lie beyond the axes.` : ''),
      alt: `A grid of test trips by actual and predicted ${label}, darker where there are more, with a diagonal line.`,
    },
    {
      width: 440,
      height: 440,
      encoding: { x: measureAxis(measure('left', 'Actual')), y: measureAxis(measure('bottom', 'Predicted')) },
      layer: [
        cellLayer(cells, ends, { color: TRIPS_SHADE, tooltip }),
        { data: { values: diagonal }, mark: { type: 'line', color: COLORS.accent, strokeWidth: 1 } },
      ],
    },
  );
}
