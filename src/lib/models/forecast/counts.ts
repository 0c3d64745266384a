// Counts on a regular grid of wall-clock time.

import { DAY_MS } from '../../core/days.js';

/** Some series that add up to a whole, such as a service's zones. */
export interface Counts {
  /** Days since 1970. Every other day here is counted from this one. */
  firstDay: number;
  days: number;
  /** The steps in a day: 24 for hours. */
  slots: number;
  /** Each has `days × slots` values. NaN is not known. */
  series: Float32Array[];
}

/** The start of a step, as `2023-01-31 17:00:00`, or only the date if the steps are days. */
export function timeText({ firstDay, slots }: Pick<Counts, 'firstDay' | 'slots'>, step: number): string {
  const time = new Date(firstDay * DAY_MS + step * (DAY_MS / slots)).toISOString();
  return time.slice(0, slots === 1 ? 10 : 19).replace('T', ' ');
}

export function sum(values: ArrayLike<number>, start = 0, end = values.length): number {
  let total = 0;
  for (let at = start; at < end; at++) total += values[at];
  return total;
}

/** The value below which this share of them lie. NaN if there are none. */
export function quantile(values: ArrayLike<number>, share: number): number {
  const sorted = Float64Array.from(values).sort();
  const place = share * (sorted.length - 1);
  return sorted[Math.floor(place)] + (place % 1) * (sorted[Math.ceil(place)] - sorted[Math.floor(place)]);
}

/** The sum of the series at each step, which is not known if one of them is not. */
export function totalOf(series: readonly ArrayLike<number>[]): Float32Array {
  const total = new Float32Array(series[0].length);
  for (const values of series) for (let at = 0; at < total.length; at++) total[at] += values[at];
  return total;
}

/** The sum of those that are known at each step, if any is. */
export function knownTotalOf(series: readonly Float32Array[]): Float32Array {
  const total = new Float32Array(series[0].length).fill(NaN);
  for (const values of series) {
    for (let at = 0; at < total.length; at++) if (values[at] >= 0) total[at] = (total[at] || 0) + values[at];
  }
  return total;
}

/** The sum of those that are nearly always known. It doesn't leap on the day that another series' records begin. */
export function steadyTotalOf(series: readonly Float32Array[]): Float32Array {
  const known = series.map((values) => values.reduce((steps, count) => steps + Number(count >= 0), 0));
  const most = known.reduce((a, b) => Math.max(a, b));
  return totalOf(series.filter((_, at) => known[at] >= 0.95 * most));
}

/** The days of which most is known. */
export function knownDays({ series, slots }: Counts): number[] {
  const known = dailySums(
    knownTotalOf(series).map((count) => Number(count >= 0)),
    slots,
  );
  return [...known.keys()].filter((day) => 2 * known[day] > slots);
}

export function dailySums(values: Float32Array, slots: number): Float32Array {
  return Float32Array.from({ length: values.length / slots }, (_, day) => sum(values, day * slots, (day + 1) * slots));
}

/** The days from `start` up to `end`, without a copy. */
export function sliceDays({ firstDay, slots, series }: Counts, start: number, end: number): Counts {
  const cut = series.map((values) => values.subarray(start * slots, end * slots));
  return { firstDay: firstDay + start, days: end - start, slots, series: cut };
}
