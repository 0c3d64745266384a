// Whether two errors differ by more than the luck of which days were tested.

import { percent } from '../../core/format.js';
import type { Part } from '../fitters/fitter.js';
import { isClear, resampleDays, type Estimate } from '../../trips/resample.js';

/** For each day, counted from 1970, its trips and their sum of squared errors. Trips with no date are the day NaN. */
export type DailyErrors = Map<number, { trips: number; squares: number }>;

export function dailyErrors({ trips, actual }: Part, predicted: Float64Array): DailyErrors {
  const days: DailyErrors = new Map();
  trips.columns.pickup_at.forEach((day, row) => {
    const sums = days.get(day) ?? { trips: 0, squares: 0 };
    days.set(day, { trips: sums.trips + 1, squares: sums.squares + (predicted[row] - actual[row]) ** 2 });
  });
  return days;
}

/** How much larger one RMSE is than another, as a share of it. A day that both were tested on is drawn for both. */
export function rmseChange(errors: DailyErrors, other: DailyErrors): Estimate {
  const days = Array.from(Float64Array.from(new Set([...errors.keys(), ...other.keys()])).sort(), (day) => {
    const [own, theirs] = [errors, other].map((some) => some.get(day) ?? { trips: 0, squares: 0 });
    return { ...own, otherTrips: theirs.trips, otherSquares: theirs.squares };
  });
  return resampleDays(days, (sum) => Math.sqrt(sum.squares / sum.trips / (sum.otherSquares / sum.otherTrips)) - 1);
}

/** A change in an error, for use after "That is": "18% higher (95% interval: 5% to 31%)", or that it is no clear one. */
export function changeInWords(change: Estimate): string {
  const { value, low, high } = change;
  if (!Number.isFinite(low)) return 'no clear difference, as there are too few days to tell';
  const digits = Math.max(-low, high) < 0.05 ? 1 : 0;
  const signed = (share: number) => (share > 0 ? '+' : '') + percent(share, digits);
  const interval = `95% interval over days: ${signed(low)} to ${signed(high)}`;
  if (!isClear(change)) return `no clear difference (${interval})`;
  return `${percent(Math.abs(value), digits)} ${value < 0 ? 'lower' : 'higher'} (${interval})`;
}
