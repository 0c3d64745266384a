import { checkName } from '../../core/checks.js';
import { count } from '../../core/format.js';
import { EXPLAINED, type ExplainedKind, type FeatureEffect } from '../../models/explain/explanation.js';
import type { ModelExplanation } from '../../models/explain/explanation.js';
import { FEW_VALUES } from '../../models/explain/summaries.js';
import { describeColumn } from '../../trips/measures.js';
import { categoryAxis, categoryTip, dataOf, measureAxis, measureTip, seriesColor } from '../channels.js';
import type { Chart } from '../chart.js';
import { defineChart } from '../define-chart.js';
import { withLineLabels } from '../line-labels.js';
import { axisTitle, styleOf } from '../numbers.js';
import { PLOT } from '../theme.js';
import { checkExplanation, leadingKind, unitOf, widthBeside } from './unit.js';

/** A number with few values, such as the month, is drawn as a category is, with each value named. */
const isCurve = ({ kind, dependence, isBinned }: FeatureEffect) =>
  kind === 'numeric' && (isBinned ?? dependence.length > FEW_VALUES);

/** The leading model's effect of the named feature. By default, of its leading continuous one other than the first estimate. */
export function chosenEffect(explanation: ModelExplanation, feature?: string): FeatureEffect {
  const { models, offset } = explanation;
  const { importance } = models[leadingKind(explanation)];
  if (feature === undefined) {
    return importance.find((effect) => isCurve(effect) && effect.feature !== offset) ?? importance[0];
  }
  const names = importance.map((effect) => effect.feature);
  return importance[names.indexOf(checkName('feature', feature, names))];
}

/** A feature's Shapley value against the feature's own value, in each model. */
export function dependenceChart(explanation: ModelExplanation, feature?: string): Chart {
  checkExplanation('dependence', explanation, 'models');
  const leader = EXPLAINED[leadingKind(explanation)];
  const effect = chosenEffect(explanation, feature);
  const rows = (Object.keys(EXPLAINED) as ExplainedKind[]).flatMap((kind) =>
    explanation.models[kind].importance
      .filter((other) => other.feature === effect.feature)
      .flatMap(({ dependence }) => dependence.map((group) => ({ ...group, model: EXPLAINED[kind] }))),
  );
  const unit = unitOf(
    explanation,
    rows.map(({ contribution }) => contribution),
  );
  const column = describeColumn(effect.feature);
  const style = styleOf(
    column.format,
    rows.map(({ value }) => value),
  );
  const value = {
    field: 'value',
    title: axisTitle({ ...column, label: effect.label }),
    scale: 'fit',
    ...style,
  } as const;
  const level = { field: 'text', title: effect.label } as const;
  const model = { field: 'model', title: 'Model' } as const;
  const mean = {
    field: 'contribution',
    title: unit.changeTitle('Contribution to the prediction'),
    ...unit.style,
  } as const;
  const low = measureAxis<(typeof rows)[number]>({ ...mean, field: 'low' });
  const color = seriesColor(rows, model);
  const tooltip = [categoryTip(model), categoryTip(level), measureTip(mean)];
  const leaderOnly = [{ filter: { field: 'model', equal: leader } }];
  const data = dataOf(rows, value, level, model, mean, { field: 'low' }, { field: 'high' });
  const text = (how: string) => ({
    title: `${effect.label} and the predicted ${explanation.label}`,
    subtitle: `${count(explanation.trips)} test trips. ${how}`,
    alt: `The mean SHAP value of ${effect.label} at each of its values, in three models.`,
  });
  if (!isCurve(effect)) {
    return defineChart(text('Means at the commonest values; each line spans the middle 80% of trips.'), {
      data,
      width: widthBeside(
        rows.map((row) => row.text),
        10,
      ),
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
  const chart = defineChart(
    text(`Means of groups with like values; the band spans the middle 80% (${leader.toLowerCase()}).`),
    {
      data,
      ...PLOT,
      encoding: { x: measureAxis(value), color },
      layer: [
        { transform: leaderOnly, mark: { type: 'area', opacity: 0.15 }, encoding: { y: low, y2: { field: 'high' } } },
        { mark: { type: 'line', point: true }, encoding: { y: measureAxis(mean), tooltip } },
      ],
    },
  );
  const others = rows.flatMap((row) => (row.model === leader ? [row.low, row.high] : []));
  return withLineLabels(chart, rows, { x: value, y: { ...mean, others }, series: model });
}
