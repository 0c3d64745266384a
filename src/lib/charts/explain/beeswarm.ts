import { count } from '../../core/format.js';
import { EXPLAINED, type ExplainedKind, type ModelExplanation } from '../../models/explain/explanation.js';
import { measureAxis, measureTip } from '../channels.js';
import type { Chart } from '../chart.js';
import { defineChart } from '../define-chart.js';
import { COLORS } from '../theme.js';

const SHOWN = 10;
const WIDTH = 470;
const ROW_HEIGHT = 38;
const DOT = 5;

/** The axis is linear within about this many dollars of zero, and logarithmic beyond. */
const LINEAR_WITHIN = 0.1;
const TICKS = [-100, -10, -1, 0, 1, 10, 100];

const stretched = (dollars: number) => Math.sign(dollars) * Math.log1p(Math.abs(dollars) / LINEAR_WITHIN);

/** Pixels above or below its row's middle for each dot, so that dots at about the same place pile up. */
function piled(pixels: number[]): number[] {
  const piles = new Map<number, number>();
  const offsets = pixels.map((x) => {
    const pile = Math.round(x / DOT);
    const height = piles.get(pile) ?? 0;
    piles.set(pile, height + 1);
    return Math.ceil(height / 2) * (height % 2 === 0 ? 1 : -1);
  });
  const step = Math.min(DOT * 0.8, (ROW_HEIGHT / 2 - DOT) / Math.max(1, ...offsets.map(Math.abs)));
  return offsets.map((offset) => offset * step);
}

/** The spread of each feature's Shapley values, coloured by the feature's own value. */
export function beeswarmChart(explanation: ModelExplanation, kind: ExplainedKind = 'gbt'): Chart {
  const effects = explanation.models[kind].importance.slice(0, SHOWN);
  const all = effects.flatMap(({ swarm }) => swarm.map((dot) => dot.contribution));
  const domain = [Math.min(-1, ...all) * 1.2, Math.max(1, ...all) * 1.2];
  const pixelsPerUnit = WIDTH / (stretched(domain[1]) - stretched(domain[0]));
  const dots = effects.flatMap(({ label, swarm }) => {
    const offsets = piled(swarm.map((dot) => stretched(dot.contribution) * pixelsPerUnit));
    const rounded = (value: number, digits: number) => Number(value.toFixed(digits));
    return swarm.map(({ contribution, rank }, at) => ({
      label,
      dollars: rounded(contribution, 3),
      rank: rank === null ? -1 : rounded(rank, 2),
      offset: rounded(offsets[at], 1),
    }));
  });
  const dollars = { field: 'dollars', title: 'SHAP value', format: 'money' } as const;
  const axisTitle = `Contribution to the predicted ${explanation.label} (stretched near zero)`;
  const text = {
    title: `${EXPLAINED[kind]}: what raises and lowers the predicted ${explanation.label}`,
    subtitle: `${count(explanation.trips)} test trips. In each row, a dot stands for an equal share of them. Grey dots have no high or low: the feature is a category, or is missing.`,
    alt: 'A beeswarm of SHAP values, with a row for each feature, coloured by whether the feature’s value is low or high.',
  };
  return defineChart(text, {
    data: { values: dots },
    width: WIDTH,
    height: { step: ROW_HEIGHT },
    mark: { type: 'circle', size: DOT ** 2, opacity: 0.9, yOffset: { expr: 'datum.offset' } },
    encoding: {
      x: {
        ...measureAxis({ ...dollars, title: axisTitle, ticks: TICKS }),
        scale: { type: 'symlog', constant: LINEAR_WITHIN, domain },
      },
      y: {
        field: 'label',
        scale: { domain: effects.map(({ label }) => label) },
        axis: { title: null, ticks: false, domain: false, labelPadding: 8 },
      },
      color: {
        condition: { test: 'datum.rank < 0', value: COLORS.muted },
        field: 'rank',
        type: 'quantitative',
        title: 'Feature’s value',
        scale: { domain: [0, 0.5, 1], range: [COLORS.main, '#a66fb0', COLORS.accent], interpolate: 'rgb' },
        legend: { values: [0, 1], labelExpr: "datum.value ? 'High' : 'Low'", gradientLength: 120 },
      },
      tooltip: [{ field: 'label', title: 'Feature' }, measureTip(dollars)],
    },
  });
}
