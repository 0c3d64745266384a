// Every estimate is a weighted sum of daily gaps: some days, less the days that they are set against.

import { weekdayOf } from '../../core/days.js';
import { groupsOf } from '../../trips/groups.js';
import { type Gap, SOLAR_YEAR, WEEK } from './days.js';

/** What a day is set against: its weekday in the same week a year earlier, its weekday on all days before, or all of those. */
export type Baseline = 'year earlier' | 'same weekday' | 'all days';

export interface Contrast {
  /** One for each day. They sum to zero. */
  weights: Float64Array;
  /** How many of the days asked for had any to be set against. */
  days: number;
}

/** The mean, over the days from `from` up to `to`, of each one's gap less that of its like days before `at`. */
export function contrastOf(days: readonly Gap[], baseline: Baseline, at: number, from = at, to = Infinity): Contrast {
  const rows = days.map(({ day }, row) => ({ day, row }));
  const keyOf = ({ day }: { day: number }) =>
    ({ 'year earlier': day, 'same weekday': weekdayOf(day), 'all days': 0 })[baseline];
  const earlier = rows.filter(({ day }) => day < at);
  const before = new Map(groupsOf(earlier, keyOf).map((group) => [keyOf(group[0]), group]));
  const likeDays = (day: number) => {
    if (baseline !== 'year earlier') return before.get(keyOf({ day }));
    // The latest year that has the day, and was untreated.
    for (let years = 1; day - years * SOLAR_YEAR > days[0].day - WEEK; years++) {
      const found = before.get(day - WEEK * Math.round((years * SOLAR_YEAR) / WEEK));
      if (found) return found;
    }
    return undefined;
  };
  const weights = new Float64Array(days.length);
  const asked = rows.filter(({ day }) => day >= from && day < to);
  let count = 0;
  for (const group of groupsOf(asked, keyOf)) {
    const like = likeDays(group[0].day);
    if (!like) continue;
    count += group.length;
    for (const { row } of group) weights[row] += 1;
    for (const { row } of like) weights[row] -= group.length / like.length;
  }
  return { weights: weights.map((weight) => weight / Math.max(1, count)), days: count };
}

/** Weights in proportion to those of the least-squares slope, with a level for each weekday. */
export function slopeWeights(days: readonly Gap[]): Float64Array {
  const means = new Map(
    groupsOf(days, ({ day }) => weekdayOf(day)).map((group) => [
      weekdayOf(group[0].day),
      group.reduce((sum, { day }) => sum + day, 0) / group.length,
    ]),
  );
  return Float64Array.from(days, ({ day }) => day - (means.get(weekdayOf(day)) ?? day));
}

export function weighted<Day>(days: readonly Day[], weights: Float64Array, valueOf: (day: Day) => number): number {
  return days.reduce((sum, day, row) => sum + weights[row] * valueOf(day), 0);
}

/** A relative change, 0.05 for 5%, with its interval. */
export interface Change {
  effect: number;
  low: number;
  high: number;
}

export function changeOf(days: readonly Gap[], weights: Float64Array, reach: number): Change {
  const sum = weighted(days, weights, ({ gap }) => gap);
  // JSON has no infinity, which a few wild days could reach.
  const [effect, low, high] = [sum, sum - reach, sum + reach].map((log) => Math.expm1(Math.min(log, 700)));
  return { effect, low, high };
}

export const isClearChange = ({ low, high }: Change) => low > 0 || high < 0;
