import { count } from '../../../core/format.js';
import type { LinearPart } from '../studies/linear-part.js';
import type { TipStudy } from '../studies/study.js';
import { categoryTip, seriesColor } from '../../../charts/channels.js';
import type { Chart } from '../../../charts/chart.js';
import { defineChart } from '../../../charts/define-chart.js';
import { COLORS, PLOT } from '../../../charts/theme.js';

export function mixName(alpha: number): string {
  return `α = ${alpha}${alpha === 0 ? ' (ridge)' : alpha === 1 ? ' (lasso)' : ''}`;
}

/** The cross-validated error at each penalty, in a panel for each linear model. */
export function gridChart({ label, parts, single }: TipStudy): Chart {
  const panels = single ? [...parts, single] : parts;
  const text = {
    title: `Choosing the penalty of the ${label} model`,
    subtitle: `${parts[0].folds}-fold cross-validation on ${count(parts[0].trips)} trips. Lower is better, and a ring marks the choice. The error axis is cut to fit the lines.`,
    alt: 'Lines of cross-validated error against the strength of the penalty, one for each mix of ridge and lasso.',
  };
  return defineChart(text, { hconcat: panels.map((part) => panel(part, panels.length)) });
}

function panel({ name, link, grid, best }: LinearPart, panels: number) {
  const rows = grid.map(({ lambda, alpha, loss }) => ({
    lambda,
    mix: mixName(alpha),
    error: link === 'logit' ? loss : Math.sqrt(loss),
    chosen: lambda === best.lambda && alpha === best.alpha,
  }));
  const mix = { field: 'mix', title: 'Mix' } as const;
  const lambda = { field: 'lambda', type: 'ordinal', title: 'Strength of the penalty (λ)' } as const;
  const error = {
    field: 'error',
    type: 'quantitative',
    title: link === 'logit' ? 'Log loss' : 'RMSE (dollars)',
  } as const;
  return {
    ...(panels > 1 ? { title: { text: name, fontSize: 12, offset: 6, frame: 'group' as const } } : {}),
    data: { values: rows },
    width: (PLOT.width + 75) / panels - 75,
    height: 230,
    encoding: {
      x: lambda,
      y: { ...error, scale: { zero: false, padding: 12 }, axis: { tickCount: 5 } },
      tooltip: [categoryTip(mix), lambda, { ...error, format: '.4f' }],
    },
    layer: [
      { mark: { type: 'line' as const, point: true }, encoding: { color: seriesColor(rows, mix) } },
      { transform: [{ filter: 'datum.chosen' }], mark: { type: 'point' as const, size: 220, color: COLORS.ink } },
    ],
  };
}
