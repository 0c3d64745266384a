// How a column's values are gathered: each by itself, in bins, or by period.
import { BINS } from '../../trips/measures.js';
import { dateText, LENGTHS, type Period, startOf } from './dates.js';
import { type Key, keyText, type Variable } from './variable.js';

/** Bins of one width, on the values or on their logarithms. */
export interface Bins {
  from: number;
  width: number;
  count: number;
  log: boolean;
}

export interface Grouping {
  variable: Variable;
  /** A group's key is then its bin's number. */
  bins?: Bins;
  /** A group's key is then its period's start. */
  period?: Period;
}

/** Keeps 0.3 / 0.1 from falling just short of 3. */
export const NUDGE = 1e-9;

/** The nearest of 1, 2 and 5 times a power of ten. */
export function roundStep(step: number): number {
  const power = 10 ** Math.floor(Math.log10(step));
  return ([1, 2, 5].find((times) => step / power < times * 1.5) ?? 10) * power;
}

/** About so many bins with round edges. They leave out a tail that would take over a third of the axis. */
export function binned(variable: Variable, wanted: number, log = false): Grouping {
  const stretch = (value: number) => (log ? Math.log10(Math.max(value, variable.leastPositive)) : value);
  const [min, low, high, max] = [variable.min, variable.low, variable.high, variable.max].map(stretch);
  const reach = high > low ? (high - low) / 2 : Infinity;
  const [first, last] = [low - min > reach ? low : min, max - high > reach ? high : max];
  let width = roundStep((last - first || Math.abs(first) || wanted) / wanted);
  if (!log && variable.isWhole) width = Math.max(1, width);
  if (!log && variable.name === 'fare' && width >= 2) width = BINS.fare.width * Math.round(width / BINS.fare.width);
  // A bin of one whole number is centred on it.
  const from = Math.floor(first / width + NUDGE) * width - (!log && variable.isWhole && width === 1 ? 0.5 : 0);
  return { variable, bins: { from, width, count: Math.floor((last - from) / width + NUDGE) + 1, log } };
}

/** By the shortest period of which there are no more than `most`, and none shorter than the dates' own. */
export function byPeriod(variable: Variable, most: number): Grouping {
  const periods = ['hour', 'day', 'month'] as const;
  const fits = (period: Period) =>
    LENGTHS[period] >= LENGTHS[variable.period ?? 'hour'] &&
    (variable.max - variable.min) / LENGTHS[period] < (period === 'hour' ? Math.min(most, 250) : most);
  return { variable, period: periods.find(fits) ?? 'year' };
}

/** Where a bin starts. Bin 2.5 is the middle of bin 2. */
export function edgeOf({ from, width, log }: Bins, bin: number): number {
  const edge = from + bin * width;
  if (log) return 10 ** edge;
  return Math.abs(edge) < width * NUDGE ? 0 : Number(edge.toPrecision(13));
}

/** The key of a value's group. A value beyond the bins gets −1 or their count. */
export function groupOf({ bins, period }: Grouping, key: Key): Key {
  if (typeof key !== 'number') return key;
  if (period) return startOf(period, key);
  if (!bins) return key;
  if (bins.log && key <= 0) return -1;
  const bin = Math.floor(((bins.log ? Math.log10(key) : key) - bins.from) / bins.width + NUDGE);
  return Math.min(bins.count, Math.max(-1, bin));
}

export function groupText({ variable, bins, period }: Grouping, key: Key): string {
  if (typeof key !== 'number' || (!bins && !period)) return keyText(variable, key);
  if (!bins) return dateText(key, period);
  if (bins.from % 1 !== 0 && variable.isWhole && !bins.log) return keyText(variable, edgeOf(bins, key + 0.5));
  const [from, to] = [edgeOf(bins, key), edgeOf(bins, key + 1) - (variable.isWhole && !bins.log ? 1 : 0)];
  return [keyText(variable, from), keyText(variable, to)].join(from < 0 ? ' to ' : '–');
}

/** Every step from the first key to the last, with or without rows, if the keys are steps of one size. */
export function stepsOf({ variable, bins, period }: Grouping, keys: readonly number[]): number[] | undefined {
  const sorted = keys.toSorted((a, b) => a - b);
  const [first, last] = [sorted[0], sorted[sorted.length - 1]];
  const step = period ?? variable.period;
  const steps = (last - first) / (step ? LENGTHS[step] : 1);
  // Sparse values, such as 1, 10 and 100, or Mondays, were chosen so, and have nothing missing between them.
  const isDense = (variable.type === 'number' ? variable.isWhole : step) && sorted.length > 0.6 * steps;
  if (!bins && !period && !isDense) return undefined;
  const all: number[] = [];
  for (let key = first; key <= last; key = step ? startOf(step, key, 1) : key + 1) all.push(key);
  return all;
}
