import { InputError } from '../../core/errors.js';
import { count, listOf } from '../../core/format.js';
import { EXPLAINED, type ExplainedKind, type FeatureEffect } from '../../models/explain/explanation.js';
import type { ModelExplanation } from '../../models/explain/explanation.js';
import { FEW_VALUES } from '../../models/explain/summaries.js';
import { categoryAxis, categoryTip, dataOf, measureAxis, measureTip, seriesColor } from '../channels.js';
import type { Chart } from '../chart.js';
import { defineChart } from '../define-chart.js';
import { PLOT } from '../theme.js';

const UNITS = new Map([
  ['distance_miles', 'miles'],
  ['duration_min', 'minutes'],
  ['speed_mph', 'mph'],
  ['pickup_hour', 'hour'],
  ['route_miles', 'miles'],
  ['route_minutes', 'minutes'],
  ['route_mph', 'mph'],
  ['route_fare', 'dollars'],
  ['tariff', 'dollars'],
]);

/** A number with few values, such as the month, is drawn as a category is, with each value named. */
const isCurve = ({ kind, dependence }: FeatureEffect) => kind === 'numeric' && dependence.length > FEW_VALUES;

/** The boosted model's effect of the named feature. By default, of its leading continuous one other than the first estimate. */
export function chosenEffect({ models, offset }: ModelExplanation, feature?: string): FeatureEffect {
  const { importance } = models.gbt;
  if (feature === undefined) {
    return importance.find((effect) => isCurve(effect) && effect.feature !== offset) ?? importance[0];
  }
  const found = importance.find((effect) => effect.feature === feature);
  if (found) return found;
  const names = importance.map((effect) => effect.feature);
  throw new InputError(`The model has no feature "${feature}".`, `Use ${listOf(names, 'or')}.`);
}

/** A feature's Shapley value against the feature's own value, in each model. */
export function dependenceChart(explanation: ModelExplanation, feature?: string): Chart {
  const effect = chosenEffect(explanation, feature);
  const rows = (Object.keys(EXPLAINED) as ExplainedKind[]).flatMap((kind) =>
    explanation.models[kind].importance
      .filter((other) => other.feature === effect.feature)
      .flatMap(({ dependence }) => dependence.map((group) => ({ ...group, model: EXPLAINED[kind] }))),
  );
  const unit = UNITS.get(effect.feature);
  const value = { field: 'value', title: effect.label + (unit ? ` (${unit})` : ''), scale: 'fit' } as const;
  const level = { field: 'text', title: effect.label } as const;
  const model = { field: 'model', title: 'Model' } as const;
  const mean = { field: 'contribution', title: 'Contribution (SHAP value)', format: 'money' } as const;
  const low = measureAxis<(typeof rows)[number]>({ ...mean, field: 'low' });
  const color = seriesColor(rows, model);
  const tooltip = [categoryTip(model), categoryTip(level), measureTip(mean)];
  const boostedOnly = [{ filter: { field: 'model', equal: EXPLAINED.gbt } }];
  const data = dataOf(rows, value, level, model, mean, { field: 'low' }, { field: 'high' });
  const text = (how: string) => ({
    title: `${effect.label} and the predicted ${explanation.label}`,
    subtitle: `${count(explanation.trips)} test trips. ${how}`,
    alt: `The mean SHAP value of ${effect.label} at each of its values, in three models.`,
  });
  if (!isCurve(effect)) {
    return defineChart(text('Means at the commonest values; each line spans the middle 80% of trips.'), {
      data,
      width: 500,
      height: { step: 10 },
      encoding: {
        y: { ...categoryAxis(rows, level), axis: { title: null, ticks: false, domain: false, labelPadding: 8 } },
        yOffset: { field: model.field, scale: { domain: color.scale.domain } },
        color,
        tooltip,
      },
      layer: [
        { mark: { type: 'circle', size: 50, opacity: 1 }, encoding: { x: measureAxis(mean) } },
        { mark: 'rule', encoding: { x: low, x2: { field: 'high' } } },
      ],
    });
  }
  return defineChart(text('Means of groups with like values; the band spans the middle 80% for the boosted trees.'), {
    data,
    ...PLOT,
    encoding: { x: measureAxis(value) },
    layer: [
      { transform: boostedOnly, mark: { type: 'area', opacity: 0.15 }, encoding: { y: low, y2: { field: 'high' } } },
      { mark: { type: 'line', point: true }, encoding: { y: measureAxis(mean), color, tooltip } },
    ],
  });
}
