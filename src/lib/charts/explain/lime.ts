import { count, shortened } from '../../core/format.js';
import type { LimeComparison } from '../../models/explain/explanation.js';
import { measureAxis, seriesColor } from '../channels.js';
import type { Chart } from '../chart.js';
import { defineChart } from '../define-chart.js';
import { COLORS } from '../theme.js';
import { checkExplanation, unitOf, widthBeside } from './unit.js';

const SHOWN = 7;

/** LIME's weights beside the Shapley values of the same trip. */
export function limeChart(comparison: LimeComparison): Chart {
  checkExplanation('limeChart', comparison, 'inputs');
  const { label, trip, prediction, seeds, inputs } = comparison;
  const unit = unitOf(
    comparison,
    inputs.flatMap(({ shapley, weight }) => [shapley, weight]),
  );
  const rows = inputs.slice(0, SHOWN).flatMap((input) =>
    [
      { method: 'SHAP value', effect: input.shapley, margin: input.error },
      { method: 'LIME weight', effect: input.weight, margin: input.spread },
    ].map(({ method, effect, margin }) => ({
      name: `${input.label}: ${shortened(input.text, 28)}`,
      method,
      effect,
      low: effect - margin,
      high: effect + margin,
      right: Math.max(0, effect + margin),
      text: unit.change(effect),
    })),
  );
  const x = (field: 'effect' | 'low' | 'right') =>
    measureAxis<(typeof rows)[number]>({ field, title: unit.changeTitle('Effect on the prediction'), ...unit.style });
  const color = seriesColor(rows, { field: 'method', title: 'Method' });
  const text = {
    title: `Two explanations of a predicted ${label} of ${unit.amount(prediction)}`,
    subtitle: `The trip: ${trip}. Black lines reach one standard deviation over ${count(seeds)} seeds for LIME, and one standard error for SHAP.`,
    alt: 'Pairs of bars, the SHAP value and the LIME weight, for each of the trip’s most important inputs.',
  };
  return defineChart(text, {
    data: { values: rows },
    width: widthBeside(rows.map(({ name }) => name)),
    height: { step: 17 },
    encoding: {
      y: {
        field: 'name',
        scale: { domain: [...new Set(rows.map(({ name }) => name))] },
        axis: { title: null, ticks: false, domain: false, labelPadding: 8 },
      },
      yOffset: { field: 'method', scale: { domain: color.scale.domain } },
    },
    layer: [
      { mark: 'bar', encoding: { x: { ...x('effect'), stack: null }, color } },
      { mark: { type: 'rule', color: COLORS.ink, strokeWidth: 1.5 }, encoding: { x: x('low'), x2: { field: 'high' } } },
      {
        mark: { type: 'text', align: 'left', dx: 5, color: COLORS.ink },
        encoding: { x: x('right'), text: { field: 'text' } },
      },
    ],
  });
}
