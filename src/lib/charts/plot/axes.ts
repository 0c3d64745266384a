// The axes of a plot: how a group is placed on each, and how the builders are told of it.
import { InputError } from '../../core/errors.js';
import { checkName } from '../../core/checks.js';
import { capital, inSentence } from '../../core/format.js';
import type { Reading } from '../../trips/column-names.js';
import type { Category, Dates, Measure } from '../channels.js';
import { axisTitle, styleOf, withUnit, writeNumber } from '../numbers.js';
import type { Gathered } from './gather.js';
import { type Grouping, groupOf } from './grouping.js';
import { levelsOf } from './levels.js';
import { type Channel, isLog, rulesOf } from './options.js';
import type { Plan } from './plan.js';
import { type Key, keyOf } from './variable.js';

/** A drawn row. Its fields have these names whatever the columns', which may hold what Vega would read as a path. */
export type Drawn = Partial<Record<Channel, Key>>;

export interface Axis<Description = Measure<Drawn> | Dates<Drawn> | Category<Drawn>> {
  description: Description;
  /** The place of a group or a value on it. */
  place(key: Key): Key;
  text(key: Key): string;
  /** Where a rule at this value stands. */
  rule(value: number | string): { at: number | string; text: string; encoding: object };
}

const MOST_CATEGORIES = 25;

export function titleOf({ options }: Plan, channel: Channel, reading: Reading): string {
  return { x: options.xTitle, y: options.yTitle, color: undefined }[channel] ?? axisTitle(reading);
}

/** Round values from below the least to above the most: 1, 2 and 5 times the powers of ten, or only the powers. */
export function logTicks(least: number, most: number): number[] {
  const [first, last] = [Math.floor(Math.log10(least)) - 1, Math.ceil(Math.log10(most))];
  const times = most / least > 300 ? [1] : [1, 2, 5];
  const powers = Array.from({ length: last - first + 1 }, (_, at) => first + at);
  const all = powers.flatMap((power) => times.map((each) => Number(`${each}e${power}`)));
  return all.slice(
    all.findLastIndex((tick) => tick < least),
    all.findIndex((tick) => tick >= most) + 1,
  );
}

export function numberAxis(
  plan: Plan,
  channel: Channel,
  reading: Reading,
  values: readonly number[],
  scale: 'zero' | 'fit' | 'log',
): Axis<Measure<Drawn>> {
  const style = styleOf(reading.format, values);
  const ruled = rulesOf(plan.options).flatMap((rule) => (channel === 'color' ? [] : (rule[channel] ?? [])));
  const log = scale === 'log' || isLog(plan.options, channel);
  const wrong = ruled.find((value) => typeof value !== 'number' || !Number.isFinite(value) || (log && value <= 0));
  if (wrong !== undefined) {
    throw new InputError(`A rule can't stand at ${channel} = ${wrong}.`, `Give a number${log ? ' above zero' : ''}.`);
  }
  const all = Float64Array.from([...values, ...ruled], Number).sort();
  const ticks = log ? logTicks(all[0], all[all.length - 1]) : undefined;
  const domain = ticks && channel !== 'color' ? ([ticks[0], ticks[ticks.length - 1]] as [number, number]) : undefined;
  const title = titleOf(plan, channel, reading) + (log && channel !== 'color' ? ', log scale' : '');
  const text = (key: Key) => withUnit(writeNumber(Number(key), style), reading.unit);
  return {
    description: {
      field: channel,
      title,
      ...style,
      scale: log ? 'log' : scale,
      ticks,
      domain,
      others: ruled.map(Number),
    },
    place: (key) => key,
    text,
    rule: (at) => ({ at, text: text(at), encoding: { type: 'quantitative' } }),
  };
}

/** What each group gives: its count, its one value, or its mean. */
export function valueReading({ value, profile }: Plan, { cells }: Gathered): Reading {
  if (!value) return { label: profile.noun === 'trip' ? 'Trips' : 'Rows', unit: '', format: 'count' };
  if (value.isYesNo) {
    const yes = value.words?.(1) ?? value.label;
    return { label: `Share of ${profile.noun}s (${inSentence(yes)})`, unit: '', format: 'percent' };
  }
  const isMean = cells.some(({ rows }) => rows > 1) && !value.label.startsWith('Mean ');
  return { ...value, label: isMean ? `Mean ${inSentence(value.label)}` : value.label };
}

/** An axis with a band for each group. */
export function bandAxis(
  plan: Plan,
  gathered: Gathered,
  channel: Channel,
  grouping: Grouping,
  most = MOST_CATEGORIES,
): Axis<Category<Drawn> & { order: string[] }> {
  const levels = levelsOf(plan, grouping, gathered, channel, most);
  const { variable, period } = grouping;
  const { labels: order, steps } = levels;
  const place = (key: Key) => levels.labelOf(key);
  return {
    description: {
      field: channel,
      title: titleOf(plan, channel, { ...variable, label: period ? capital(period) : variable.label }),
      order,
      steps,
    },
    place,
    text: place,
    rule(value) {
      const key = groupOf(grouping, keyOf(grouping.variable, value));
      const at = place(key) || checkName(`place for a rule on ${channel} called`, String(value), order);
      return { at, text: at, encoding: { type: 'nominal' } };
    },
  };
}
