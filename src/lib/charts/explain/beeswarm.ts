import { checkName } from '../../core/checks.js';
import { count, digitsFor } from '../../core/format.js';
import { EXPLAINED, type ExplainedKind, type ModelExplanation } from '../../models/explain/explanation.js';
import { measureAxis, measureTip } from '../channels.js';
import type { Chart } from '../chart.js';
import { defineChart } from '../define-chart.js';
import { type NumberStyle, writeNumber } from '../numbers.js';
import { COLORS } from '../theme.js';
import { checkExplanation, leadingKind, unitOf, widthBeside } from './unit.js';

const SHOWN = 10;
const ROW_HEIGHT = 38;
const DOT = 5;

/** The axis is stretched near zero where the largest contribution is this many times the middle feature's usual one. */
const LOPSIDED = 40;

/** A plain axis, or one that is linear near zero and logarithmic beyond, so that small features still show. */
function axisOf(all: number[], usual: number, style: NumberStyle) {
  const largest = Math.max(...all.map(Math.abs));
  if (largest <= LOPSIDED * usual) {
    const domain = [Math.min(0, ...all) * 1.05, Math.max(0, ...all) * 1.05 || largest / 20 || 1];
    return { stretch: Number, scale: { domain, nice: false } };
  }
  const power = Math.ceil(Math.log10(largest));
  const sizes = [2, 1, 0].map((below) => Number(`1e${power - below}`));
  const constant = sizes[0] / 10;
  const ticks = [...sizes.map((size) => -size).reverse(), 0, ...sizes];
  // Vega would give all of them the digits that suit the largest.
  const words = ticks.map((tick) => {
    const digits = Math.max(0, digitsFor(style.format === 'percent' ? tick * 100 : tick) - 2);
    return writeNumber(tick, { ...style, digits: style.format === 'money' && digits === 1 ? 2 : digits });
  });
  const domain = [Math.min(-sizes[0], ...all) * 1.2, Math.max(sizes[0], ...all) * 1.2];
  const stretch = (value: number) => Math.sign(value) * Math.log1p(Math.abs(value) / constant);
  return { stretch, scale: { type: 'symlog' as const, constant, domain }, ticks, words };
}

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
export function beeswarmChart(explanation: ModelExplanation, model?: ExplainedKind): Chart {
  checkExplanation('beeswarm', explanation, 'models');
  const kind = checkName('model', model ?? leadingKind(explanation), Object.keys(EXPLAINED) as ExplainedKind[]);
  const { importance } = explanation.models[kind];
  const effects = importance.slice(0, SHOWN);
  const all = effects.flatMap(({ swarm }) => swarm.map((dot) => dot.contribution));
  const unit = unitOf(explanation, all);
  const used = effects.filter(({ meanAbs }) => meanAbs > 0);
  const { stretch, scale, ticks, words } = axisOf(all, used.at(used.length >> 1)?.meanAbs ?? 0, unit.style);
  const width = widthBeside(
    effects.map(({ label }) => label),
    10,
  );
  const pixelsPerUnit = width / (stretch(scale.domain[1]) - stretch(scale.domain[0]));
  const dots = effects.flatMap(({ label, swarm }) => {
    const offsets = piled(swarm.map((dot) => stretch(dot.contribution) * pixelsPerUnit));
    return swarm.map(({ contribution, rank }, at) => ({
      label,
      value: Number(contribution.toPrecision(4)),
      rank: rank === null ? -1 : Number(rank.toFixed(2)),
      offset: Number(offsets[at].toFixed(1)),
    }));
  });
  const value = { field: 'value', title: 'SHAP value', ...unit.style } as const;
  const axisTitle = unit.changeTitle('Contribution to the prediction') + (ticks ? ', stretched near zero' : '');
  const choice = importance.length > SHOWN ? ` The ${SHOWN} largest of ${importance.length} features.` : '';
  const grey = dots.some(({ rank }) => rank < 0)
    ? ' Grey dots have no high or low: the feature is a category, or is missing.'
    : '';
  const text = {
    title: `What raises and lowers the predicted ${explanation.label}`,
    subtitle: `${EXPLAINED[kind]}, on ${count(explanation.trips)} test trips. In each row, a dot stands for an equal share of them.${grey}${choice}`,
    alt: `A beeswarm of SHAP values, with a row for each feature, coloured by whether the feature’s value is low or high. ${effects[0].label} matters most.`,
  };
  return defineChart(text, {
    data: { values: dots },
    width,
    height: { step: ROW_HEIGHT },
    mark: { type: 'circle', size: DOT ** 2, opacity: 0.9, yOffset: { expr: 'datum.offset' } },
    encoding: {
      x: { ...measureAxis({ ...value, title: axisTitle, ticks, words }), scale },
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
        legend: {
          values: [0, 1],
          labelExpr: "datum.value ? 'High' : 'Low'",
          orient: 'top',
          titleOrient: 'left',
          gradientLength: 140,
          gradientThickness: 10,
        },
      },
      tooltip: [{ field: 'label', title: 'Feature' }, measureTip(value)],
    },
  });
}
