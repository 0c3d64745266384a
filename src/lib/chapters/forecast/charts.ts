import { dateAxis, measureAxis, widestOf } from '../../charts/channels.js';
import type { Chart, ChartText } from '../../charts/chart.js';
import { defineChart } from '../../charts/define-chart.js';
import { COLORS, PAGE_WIDTH, PLOT, TYPE } from '../../charts/theme.js';
import { percentChange, plural } from '../../core/format.js';
import { isClear } from '../../trips/resample.js';
import type { Effect } from './effects.js';

/** A point and its interval for each effect. One that holds zero is grey. */
export function effectsChart(text: ChartText, effects: readonly Effect[]): Chart {
  const values = effects.map((effect) => ({
    ...effect,
    name: effect.cases > 1 ? `${effect.name} (${plural(effect.cases, effect.unit)})` : effect.name,
    label: percentChange(effect.value, 0),
    isClear: isClear(effect),
  }));
  const names = values.map(({ name }) => name);
  const x = (field: 'value' | 'low' | 'high') => measureAxis({ field, title: 'Change in pickups', format: 'percent' });
  const y = {
    field: 'name',
    scale: { domain: names },
    axis: { title: null, ticks: false, domain: false, labelPadding: 8 },
  };
  const color = { condition: { test: 'datum.isClear', value: COLORS.main }, value: COLORS.muted };
  return defineChart(text, {
    data: { values },
    width: PAGE_WIDTH - widestOf(names) - 60,
    height: { step: effects.length > 8 ? 21 : 28 },
    layer: [
      { data: { values: [{ value: 0 }] }, mark: { type: 'rule', color: COLORS.softInk }, encoding: { x: x('value') } },
      { mark: { type: 'rule', strokeWidth: 2 }, encoding: { y, x: x('low'), x2: { field: 'high' }, color } },
      { mark: { type: 'circle', size: 70, opacity: 1 }, encoding: { y, x: x('value'), color } },
      { mark: { type: 'text', x: 'width', dx: 52, align: 'right' }, encoding: { y, text: { field: 'label' } } },
    ],
  });
}

export type Step = Record<'forecast' | 'low' | 'high', number> & { time: string; actual?: number };

/** A panel for each stretch of time: the forecast in its interval, and what came, if that is known. */
export function bandChart(text: ChartText, panels: readonly { heading?: string; steps: readonly Step[] }[]): Chart {
  const draw = ({ heading, steps }: (typeof panels)[number]) => {
    const isHourly = steps[0].time.length > 10;
    const values = steps.map(({ time, actual, forecast, low, high }) => {
      return { time: isHourly ? `${time.replace(' ', 'T')}Z` : time, actual, forecast, low, high };
    });
    const dates = dateAxis(values, { field: 'time', title: '', dates: isHourly ? 'time' : 'day' });
    const x = {
      ...dates,
      scale: { type: 'utc' as const },
      axis: { ...dates.axis, format: '%a %-d', tickCount: 7, title: null },
    };
    const title = `Pickups ${isHourly ? 'an hour' : 'a day'}`;
    const y = (field: 'actual' | 'forecast' | 'low') => measureAxis({ field, title, format: 'count' });
    const line = (field: 'actual' | 'forecast', color: string) => ({
      mark: { type: 'line' as const, color, strokeWidth: 1.4 },
      encoding: { x, y: y(field) },
    });
    return {
      ...(heading && { title: { text: heading, fontSize: TYPE.label, offset: 6, frame: 'group' as const } }),
      data: { values },
      width: PLOT.width,
      height: panels.length > 1 ? 140 : 180,
      layer: [
        { mark: { type: 'area' as const, opacity: 0.2 }, encoding: { x, y: y('low'), y2: { field: 'high' } } },
        line('forecast', COLORS.main),
        ...(steps[0].actual === undefined ? [] : [line('actual', COLORS.accent)]),
      ],
    };
  };
  return defineChart(text, { vconcat: panels.map(draw), spacing: 18, resolve: { scale: { y: 'shared' } } });
}
