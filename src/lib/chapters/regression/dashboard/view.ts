import { barChart } from '../../../charts/bar-chart.js';
import type { Measure } from '../../../charts/channels.js';
import type { OfTarget, ScoreRow } from '../../../charts/dashboard/model-scores.js';
import { fitChart } from '../charts/fit-chart.js';
import { count, decimal, money } from '../../../core/format.js';
import type { Dashboard } from '../../../charts/dashboard/dashboard.js';

export type ModelSheets = {
  scores: ScoreRow[];
  fit: (OfTarget & { chosen_model: string; actual: number; predicted: number; cell_size: number; trips: number })[];
  importance: (OfTarget & { model: string; feature: string; mean_abs_shap: number })[];
  segments: (OfTarget & {
    model: string;
    segmented_by: string;
    segment: string;
    trips: number;
    rmse: number;
    mae: number;
    bias: number;
  })[];
};

/** An amount in the unit of the rows' target. */
function amount<Row extends OfTarget>(rows: Row[], field: Measure<Row>['field'], name: string): Measure<Row> {
  const unit = rows.at(0)?.unit ?? 'dollars';
  return { field, title: `${name} (${unit})`, format: unit === 'dollars' ? 'money' : 'decimal' };
}

function actualAgainstPredicted({ fit, scores }: ModelSheets) {
  const { target = '', chosen_model = '', cell_size = 1 } = fit.at(0) ?? {};
  const name = target.toLowerCase();
  return fitChart({
    model: { target: { name, label: `${name}: ${chosen_model.toLowerCase()}, the chosen model` } },
    evaluation: {
      fit: fit.map(({ actual, predicted, trips }) => ({ actual, predicted, trips })),
      fitStep: cell_size,
      rows: { test: scores.at(0)?.test_trips ?? 0 },
    },
  });
}

export const MODEL_PERFORMANCE: Dashboard<ModelSheets> = {
  id: 'model-performance',
  title: 'Model performance',
  about: 'How far each model misses on trips that it has never seen, and where.',
  filters: [
    { field: 'target', label: 'What is predicted' },
    { field: 'model', label: 'Model' },
    { field: 'segmented_by', label: 'Segments' },
  ],
  headlines({ scores }) {
    return scores.slice(0, 1).flatMap(({ model, unit, rmse, mae, r2, test_trips, training_trips }) => {
      const write = (error: number) => (unit === 'dollars' ? money(error) : `${decimal(error, 2)} min`);
      return [
        { label: 'Test RMSE', values: [{ value: write(rmse), name: model }] },
        { label: 'Average miss (MAE)', values: [{ value: write(mae) }] },
        { label: 'Variation explained (R²)', values: [{ value: decimal(r2, 3) }] },
        { label: 'Test trips', values: [{ value: count(test_trips), name: `${count(training_trips)} trained on` }] },
      ];
    });
  },
  panels: [
    {
      picks: 'model',
      draw: ({ scores }) =>
        barChart(
          scores.toSorted((a, b) => a.rmse - b.rmse),
          {
            title: 'RMSE by model',
            subtitle: 'Shorter is better.',
            alt: 'Bars of each model’s error on the test trips.',
            label: { field: 'model', title: 'Model' },
            value: amount(scores, 'rmse', 'Test RMSE'),
          },
        ),
    },
    {
      draw: ({ segments }) =>
        barChart(
          segments.map((row) => ({ ...row, name: `${row.segment} (${count(row.trips)})` })),
          {
            title: `Error by ${segments.at(0)?.segmented_by.toLowerCase() ?? 'segment'}`,
            subtitle: 'In brackets: the test trips in each segment.',
            alt: 'Bars of the model’s error on each segment of the test trips.',
            label: { field: 'name', title: 'Segment' },
            value: amount(segments, 'rmse', 'Test RMSE'),
          },
        ),
    },
    { draw: actualAgainstPredicted },
    {
      whenEmpty: 'Shapley values are worked out for the fare’s linear, forest and boosted models only.',
      draw: ({ importance }) =>
        barChart(importance, {
          title: 'Feature importance',
          subtitle: 'How far each input moves a prediction, on average, over a sample of test trips.',
          alt: 'Bars of each feature’s mean absolute Shapley value.',
          label: { field: 'feature', title: 'Feature' },
          value: amount(importance, 'mean_abs_shap', 'Mean |SHAP|'),
        }),
    },
  ],
};
