import { count, money, moneyChange } from '../../core/format.js';
import type { LimeComparison } from '../../models/explain/explanation.js';
import { measureAxis, seriesColor } from '../channels.js';
import type { Chart } from '../chart.js';
import { defineChart } from '../define-chart.js';
import { COLORS } from '../theme.js';

const SHOWN = 7;

/** LIME's weights beside the Shapley values of the same trip. */
export function limeChart({ label, trip, prediction, seeds, inputs }: LimeComparison): Chart {
  const rows = inputs.slice(0, SHOWN).flatMap((input) =>
    [
      { method: 'SHAP value', dollars: input.shapley, margin: input.error },
      { method: 'LIME weight', dollars: input.weight, margin: input.spread },
    ].map(({ method, dollars, margin }) => ({
      name: `${input.label}: ${input.text}`,
      method,
      dollars,
      low: dollars - margin,
      high: dollars + margin,
      right: Math.max(0, dollars + margin),
      text: moneyChange(dollars),
    })),
  );
  const x = (field: 'dollars' | 'low' | 'right') =>
    measureAxis<(typeof rows)[number]>({ field, title: `Effect on the predicted ${label}`, format: 'money' });
  const color = seriesColor(rows, { field: 'method', title: 'Method' });
  const text = {
    title: `Two explanations of a predicted ${label} of ${money(prediction)}`,
    subtitle: `An example trip: ${trip}. Black lines reach one standard deviation over ${count(seeds)} seeds for LIME, and one standard error for SHAP.`,
    alt: 'Pairs of bars, the SHAP value and the LIME weight, for each of the trip’s most important inputs.',
  };
  return defineChart(text, {
    data: { values: rows },
    width: 400,
    height: { step: 16 },
    encoding: {
      y: {
        field: 'name',
        scale: { domain: [...new Set(rows.map(({ name }) => name))] },
        axis: { title: null, ticks: false, domain: false, labelPadding: 8 },
      },
      yOffset: { field: 'method', scale: { domain: color.scale.domain } },
    },
    layer: [
      { mark: 'bar', encoding: { x: { ...x('dollars'), stack: null }, color } },
      { mark: { type: 'rule', color: COLORS.ink, strokeWidth: 1.5 }, encoding: { x: x('low'), x2: { field: 'high' } } },
      {
        mark: { type: 'text', align: 'left', dx: 5, color: COLORS.ink },
        encoding: { x: x('right'), text: { field: 'text' } },
      },
    ],
  });
}
