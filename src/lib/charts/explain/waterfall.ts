import { money, moneyChange, plural } from '../../core/format.js';
import type { Waterfall } from '../../models/explain/explanation.js';
import { measureAxis, seriesColor } from '../channels.js';
import type { Chart } from '../chart.js';
import { defineChart } from '../define-chart.js';
import { COLORS } from '../theme.js';

const SHOWN = 8;

/** From the average prediction to one trip's, a feature at a time. */
export function waterfallChart({ label, trip, base, prediction, steps }: Waterfall): Chart {
  const changes = steps.map((step) => ({ name: `${step.label}: ${step.text}`, change: step.contribution }));
  if (changes.length > SHOWN + 1) {
    const rest = changes.splice(SHOWN);
    changes.push({
      name: plural(rest.length, 'other feature'),
      change: rest.reduce((sum, one) => sum + one.change, 0),
    });
  }
  let reached = base;
  const level = (name: string, at: number) => ({ name, from: at, to: at, text: money(at), effect: 'Level' });
  const rows = [
    level('Average prediction', base),
    ...changes.map(({ name, change }) => {
      const [from, to] = [reached, (reached += change)];
      return { name, from, to, text: moneyChange(change), effect: change < 0 ? 'Lowers it' : 'Raises it' };
    }),
    level('Prediction for this trip', prediction),
  ].map((row) => ({ ...row, right: Math.max(row.from, row.to) }));
  const x = (field: 'from' | 'to' | 'right') =>
    measureAxis<(typeof rows)[number]>({ field, title: `Predicted ${label}`, format: 'money', scale: 'fit' });
  const colors = { 'Raises it': COLORS.accent, 'Lowers it': COLORS.main };
  const isLevel = { field: 'effect', equal: 'Level' };
  const text = {
    title: `How the boosted trees reach a ${label} of ${money(prediction)}`,
    subtitle: `An example trip: ${trip}. Each bar starts where the one above ends.`,
    alt: `A waterfall from the average prediction, ${money(base)}, to this trip’s, ${money(prediction)}, with a bar for each feature.`,
  };
  return defineChart(text, {
    data: { values: rows },
    width: 400,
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
