import { count } from '../../core/format.js';
import { EXPLAINED, type ExplainedKind, type ModelExplanation } from '../../models/explain/explanation.js';
import { barChart } from '../bar-chart.js';
import type { Chart } from '../chart.js';
import { checkExplanation, unitOf } from './unit.js';

const SHOWN = 8;

/** Mean absolute Shapley values of the three models, for the features that any of them leans on most. */
export function importanceChart(explanation: ModelExplanation): Chart {
  checkExplanation('importance', explanation, 'models');
  const { label, trips, models } = explanation;
  const all = (Object.keys(EXPLAINED) as ExplainedKind[]).flatMap((kind) =>
    models[kind].importance.map(({ label, meanAbs }) => ({ label, meanAbs, model: EXPLAINED[kind] })),
  );
  const ranked = [...new Set(all.toSorted((a, b) => b.meanAbs - a.meanAbs).map((row) => row.label))];
  const shown = ranked.slice(0, SHOWN);
  const choice = ranked.length > SHOWN ? ` The ${SHOWN} largest of ${ranked.length} features.` : '';
  const unit = unitOf(
    explanation,
    all.map(({ meanAbs }) => meanAbs),
  );
  const { offset } = explanation;
  const isBeyond = offset !== undefined && !explanation.models.gbt.importance.some(({ feature }) => feature === offset);
  // A linear model may give large weights that cancel, so its leader alone is no finding.
  const lead = models.gbt.importance.at(0)?.label === shown[0] ? shown[0] : 'What';
  return barChart(
    all.filter((row) => shown.includes(row.label)),
    {
      title: `${lead} moves the predicted ${label} most${isBeyond ? ', after the first estimate' : ''}`,
      subtitle: `Mean of the absolute SHAP values over ${count(trips)} test trips.${choice}`,
      alt: `Bars of the mean absolute SHAP value of each feature in three models. ${shown[0]} is the largest.`,
      label: { field: 'label', title: 'Feature', order: shown },
      value: { field: 'meanAbs', title: unit.changeTitle('Mean contribution, up or down'), ...unit.style },
      series: { field: 'model', title: 'Model' },
    },
  );
}
