// Whether two errors differ by more than the luck of which days were tested.

import type { Part } from '../../../models/fitters/fitter.js';
import { resampleDays, type Estimate } from '../../../trips/resample.js';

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
