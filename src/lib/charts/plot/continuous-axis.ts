// The axes along which lines run and points lie.
import { InputError } from '../../core/errors.js';
import { shortened } from '../../core/format.js';
import { type Dates, dateTip, type Measure, widestOf } from '../channels.js';
import { withUnit } from '../numbers.js';
import { PLOT } from '../theme.js';
import { type Axis, bandAxis, type Drawn, numberAxis, titleOf } from './axes.js';
import { timeOf } from './dates.js';
import type { Gathered } from './gather.js';
import { edgeOf, type Grouping, groupText } from './grouping.js';
import type { Channel } from './options.js';
import type { Plan } from './plan.js';
import { type Key, keyText } from './variable.js';

function dateAxis(plan: Plan, channel: Channel, grouping: Grouping): Axis<Dates<Drawn>> {
  const period = grouping.period ?? grouping.variable.period ?? 'hour';
  const dates = ({ hour: 'time', day: 'day', month: 'month', year: 'month' } as const)[period];
  const description = {
    field: channel,
    title: channel === 'x' ? (plan.options.xTitle ?? '') : titleOf(plan, channel, grouping.variable),
    dates,
  };
  const place = (key: Key) => new Date(Number(key)).toISOString().replace('T00:00:00.000Z', '');
  return {
    description,
    place,
    text: (key) => groupText(grouping, key),
    rule(value) {
      const time = timeOf(value);
      if (Number.isNaN(time))
        throw new InputError(`A rule can't stand at ${channel} = ${value}.`, 'Give a date, as 2023-06-30.');
      const { type, timeUnit } = dateTip({ ...description, dates: 'time' });
      return { at: place(time), text: String(value), encoding: { type, timeUnit } };
    },
  };
}

/** As many ticks as have room for their words. */
function worded(channel: Channel, places: number[], words: string[]): Pick<Measure<Drawn>, 'ticks' | 'words'> {
  const room = channel === 'x' ? ((widestOf(words) + 12) * places.length) / (PLOT.width - 100) : places.length / 20;
  const every = [1, 3, 6].find((step) => step >= room) ?? Math.ceil(room);
  const isTick = (_item: unknown, at: number) => at % every === 0;
  return { ticks: places.filter(isTick), words: words.filter(isTick) };
}

/** An axis of numbers or dates. Categories stand at 0, 1, 2 and so on. */
export function continuousAxis(
  plan: Plan,
  gathered: Gathered,
  channel: Channel,
  grouping: Grouping,
): Axis<Measure<Drawn> | Dates<Drawn>> {
  const { variable, bins } = grouping;
  if (variable.type === 'date') return dateAxis(plan, channel, grouping);
  if (variable.type === 'category') {
    const bands = bandAxis(plan, gathered, channel, grouping, 12);
    const { order, title } = bands.description;
    const longest = channel === 'x' ? Math.floor(PLOT.width / order.length / 7) : Infinity;
    const placeOf = (label: Key) => order.indexOf(String(label)) * (channel === 'x' ? 1 : -1);
    const [ticks, words] = [order.map(placeOf), order.map((label) => shortened(String(label), longest))];
    return {
      description: {
        field: channel,
        title,
        ticks,
        words,
        domain: [Math.min(...ticks) - 0.5, Math.max(...ticks) + 0.5],
      },
      place: (key) => placeOf(bands.place(key)),
      text: (key) => bands.text(key),
      rule: (value) => ({
        ...bands.rule(value),
        at: placeOf(bands.rule(value).at),
        encoding: { type: 'quantitative' },
      }),
    };
  }
  const place = (key: Key) => (bins ? edgeOf(bins, Number(key) + 0.5) : Number(key));
  const places = [...new Set(gathered.cells.map((cell) => place(cell[channel])))];
  const axis = numberAxis(plan, channel, variable, places, 'fit');
  const text = (key: Key) => withUnit(groupText(grouping, key), variable.unit);
  if (!variable.isWhole || bins || !places.every((at) => variable.words?.(at))) return { ...axis, place, text };
  const [first, last] = [Math.min(...places), Math.max(...places)];
  const all = Array.from({ length: last - first + 1 }, (_, at) => first + at);
  const words = all.map((at) => keyText(variable, at).replace(/^(...)\w*day$/, '$1'));
  const margin = plan.drawing === 'points' || first === last ? 0.5 : 0;
  const domain: [number, number] = [first - margin, last + margin];
  return {
    ...axis,
    description: { ...axis.description, ...worded(channel, all, words), domain },
    text,
    rule: (at) => ({ ...axis.rule(at), text: text(at) }),
  };
}
