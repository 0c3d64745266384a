import { plural, shortened } from '../../core/format.js';
import type { Waterfall } from '../../models/explain/explanation.js';
import { measureAxis, seriesColor } from '../channels.js';
import type { Chart } from '../chart.js';
import { defineChart } from '../define-chart.js';
import { COLORS } from '../theme.js';
import { checkExplanation, leadingKind, unitOf, widthBeside, withArticle } from './unit.js';

const SHOWN = 8;

/** From the average prediction to one trip's, a feature at a time. */
export function waterfallChart(explanation: Waterfall): Chart {
  checkExplanation('waterfall', explanation, 'steps');
  const { label, trip, base, prediction, steps } = explanation;
  const changes = steps.map((step) => ({
    name: `${step.label}: ${shortened(step.text, 28)}`,
    change: step.contribution,
  }));
  if (changes.length > SHOWN + 1) {
    const rest = changes.splice(SHOWN);
    changes.push({
      name: plural(rest.length, 'other feature'),
      change: rest.reduce((sum, one) => sum + one.change, 0),
    });
  }
  const unit = unitOf(
    explanation,
    changes.map(({ change }) => change),
  );
  const kind = leadingKind(explanation);
  const reaches = { gbt: 'boosted trees reach', forest: 'random forest reaches', linear: 'linear model reaches' }[kind];
  let reached = base;
  const level = (name: string, at: number) => ({ name, from: at, to: at, text: unit.amount(at), effect: 'Level' });
  const rows = [
    level('Average prediction', base),
    ...changes.map(({ name, change }) => {
      const [from, to] = [reached, (reached += change)];
      return { name, from, to, text: unit.change(change), effect: change < 0 ? 'Lowers it' : 'Raises it' };
    }),
    level('Prediction for this trip', prediction),
  ].map((row) => ({ ...row, right: Math.max(row.from, row.to) }));
  const x = (field: 'from' | 'to' | 'right') =>
    measureAxis<(typeof rows)[number]>({
      field,
      title: unit.amountTitle(`Predicted ${label}`),
      ...unit.style,
      scale: 'fit',
    });
  const colors = { 'Raises it': COLORS.accent, 'Lowers it': COLORS.main };
  const isLevel = { field: 'effect', equal: 'Level' };
  const text = {
    title: `How the ${reaches} ${withArticle(label)} of ${unit.amount(prediction)}`,
    subtitle: `The trip: ${trip}. Each bar starts where the one above ends.`,
    alt: `A waterfall from the average prediction, ${unit.amount(base)}, to this trip’s, ${unit.amount(prediction)}, with a bar for each feature.`,
  };
  return defineChart(text, {
    data: { values: rows },
    width: widthBeside(rows.map(({ name }) => name)),
    height: { step: 26 },
    encoding: {
      y: {
        field: 'name',
        scale: { domain: rows.map(({ name }) => name), paddingInner: 0.25 },
        axis: { title: null, ticks: false, domain: false, labelPadding: 12 },
      },
    },
    layer: [
      {
        transform: [{ filter: { not: isLevel } }],
        mark: 'bar',
        encoding: {
          x: x('from'),
          x2: { field: 'to' },
          color: seriesColor(rows, { field: 'effect', title: 'Effect', order: Object.keys(colors), colors }),
        },
      },
      {
        transform: [{ filter: isLevel }],
        mark: { type: 'circle', size: 90, opacity: 1, color: COLORS.ink },
        encoding: { x: x('to') },
      },
      {
        mark: { type: 'text', align: 'left', dx: 9, color: COLORS.ink },
        encoding: { x: x('right'), text: { field: 'text' } },
      },
    ],
  });
}
