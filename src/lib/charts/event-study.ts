import { dateInWords, dateOf, dayOf } from '../core/days.js';
import { percentChange } from '../core/format.js';
import { checkArgument, checkedOptions, kind, textOf } from '../core/kinds.js';
import { type Comparison, isComparison } from '../models/compare/compare.js';
import type { Baseline } from '../models/compare/contrasts.js';
import { dateAxis, measureAxis, measureTip } from './channels.js';
import type { Chart } from './chart.js';
import { BASELINE_WORDS, changeInWords, measureName } from './comparison-summary.js';
import { defineChart } from './define-chart.js';
import { ruleLayers, withLayers } from './layers.js';
import { sourceOf } from './source-line.js';
import { COLORS, PLOT } from './theme.js';

/** A comparison's course in time. The points before its date should lie about zero. */
export function eventStudy(found: Comparison, options?: { title?: string }): Chart {
  checkArgument('eventStudy', 'the comparison', found, kind('what compare returns', isComparison));
  const { title } = checkedOptions('eventStudy', options, { title: textOf('text') });
  const { at, baseline, earlierBaseline, periods, changes, trusted, table } = found;
  const rows = periods.map((period) => ({
    ...period,
    middle: dateOf(Math.round((dayOf(period.from) + dayOf(period.to)) / 2)),
    isAfter: period.from >= at,
  }));
  const dates = dateAxis([...rows, { middle: at }], { field: 'middle', title: '', dates: 'day' });
  const x = { ...dates, title: null, scale: { type: 'utc' as const, padding: 12 } };
  const change = {
    title: changes.control === null ? 'Change' : 'Change, against the control’s',
    format: 'percent',
  } as const;
  const y = (field: 'effect' | 'low') => {
    const { axis, ...rest } = measureAxis({ ...change, field });
    return { ...rest, axis: { ...axis, labelExpr: "(datum.value > 0 ? '+' : '') + datum.label" } };
  };
  const color = { condition: { test: 'datum.isAfter', value: COLORS.accent }, value: COLORS.main };
  const against = (of: Baseline) => `set against ${BASELINE_WORDS[of]}`;
  const like =
    baseline === earlierBaseline
      ? `Each point is ${against(baseline)}`
      : `Orange points are ${against(baseline)}, and blue ones ${against(earlierBaseline)}`;
  const verdict = `${measureName(found)}: ${changeInWords(found)}${changes.control === null ? '' : ' against the control'}${trusted ? '' : ', which can’t be trusted'}`;
  const text = {
    title: title ?? verdict,
    subtitle: `${like}, with 95% intervals. Blue points should lie about zero. The orange line is the estimate, ${percentChange(found.effect)}, and the band its interval.`,
    alt: `An event study about ${dateInWords(at)}: a point for each of ${rows.length} periods. ${title ?? verdict}.`,
    source: table === null ? sourceOf(found) : `Source: ${table}`,
  };
  const span = {
    data: {
      values: [
        { middle: at, to: periods[periods.length - 1].to, effect: found.effect, low: found.low, high: found.high },
      ],
    },
  };
  const x2 = { field: 'to', timeUnit: dates.timeUnit };
  const tooltip = [
    { field: 'from', title: 'From' },
    { field: 'to', title: 'To' },
    measureTip({ ...change, field: 'effect' }),
  ];
  const chart = defineChart(text, {
    ...PLOT,
    data: { values: rows },
    layer: [
      {
        ...span,
        mark: { type: 'rect', color: COLORS.accent, opacity: 0.12 },
        encoding: { x, x2, y: y('low'), y2: { field: 'high' } },
      },
      {
        data: { values: [{ effect: 0 }] },
        mark: { type: 'rule', color: COLORS.softInk },
        encoding: { y: y('effect') },
      },
      { ...span, mark: { type: 'rule', color: COLORS.accent, strokeWidth: 2 }, encoding: { x, x2, y: y('effect') } },
      { mark: { type: 'rule', opacity: 0.7 }, encoding: { x, y: y('low'), y2: { field: 'high' }, color } },
      { mark: { type: 'circle', size: 48, opacity: 1 }, encoding: { x, y: y('effect'), color, tooltip } },
    ],
  });
  return withLayers(chart, ruleLayers('x', at, dateInWords(at), x));
}
