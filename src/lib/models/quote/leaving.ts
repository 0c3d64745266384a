// How long a trip takes, and when to leave for it.

import { dateOf, weekdayOf } from '../../core/days.js';
import { InputError } from '../../core/errors.js';
import type { KernelOptions } from '../../ml/kernels/options.js';
import { INPUT_NAMES, tripsOf, type TripColumns } from '../features/trip-columns.js';
import { boundsOf, type TripModel } from '../trip-model.js';

const DAY_MINUTES = 1440;

/** So many departures are tried at once. */
const BATCH = 90;

/** Each trip's usual minutes, and those within which nine in ten such trips end. NaN if they can't be told. */
export async function minutesOf(
  duration: TripModel,
  trips: TripColumns,
  options?: KernelOptions,
): Promise<Record<'usual' | 'toAllow', Float64Array>> {
  const { prediction, most } = await boundsOf(duration, trips, options);
  return { usual: prediction, toAllow: most };
}

/** One trip, moved to the last whole minute at which it can leave and end by its present time, nine times in ten. */
export async function leavingInTime(duration: TripModel, trip: TripColumns): Promise<TripColumns> {
  const arrival = minuteOf(trip);
  for (let first = 1; first < DAY_MINUTES; first += BATCH) {
    const times = Array.from({ length: BATCH }, (_, at) => earlierBy(first + at, arrival));
    const { toAllow } = await minutesOf(duration, leavingAt(trip, times));
    const found = toAllow.findIndex((minutes, at) => minutes <= first + at);
    if (found >= 0) return { ...leavingAt(trip, [times[found]]), own: trip.own };
  }
  throw new InputError('The duration model had too few trips to say when to leave.', 'Train it on more, or give --at.');
}

/** One trip's departure, as `2025-01-15 08:30`. */
export function departureText(trip: TripColumns): string {
  return new Date(minuteOf(trip) * 60_000).toISOString().slice(0, 16).replace('T', ' ');
}

/** Minutes since 1970 on New York's clocks. */
function minuteOf({ columns }: TripColumns): number {
  return columns.pickup_at[0] * DAY_MINUTES + Math.floor(columns.pickup_hour[0] * 60 + 0.001);
}

/** The clocks skip from 02:00 to 03:00 on March's second Sunday. The hour that they repeat only makes one early. */
function earlierBy(minutes: number, time: number): number {
  const day = Math.floor(time / DAY_MINUTES);
  const three = day * DAY_MINUTES + 180;
  const skips = weekdayOf(day) === 7 && /-03-(0[89]|1[0-4])$/.test(dateOf(day));
  return time - minutes - (skips && time >= three && time - minutes < three ? 60 : 0);
}

function leavingAt({ columns }: TripColumns, times: number[]): TripColumns {
  return tripsOf(times.length, {
    ...Object.fromEntries(INPUT_NAMES.map((name) => [name, new Float32Array(times.length).fill(columns[name][0])])),
    pickup_at: Float32Array.from(times, (time) => Math.floor(time / DAY_MINUTES)),
    pickup_hour: Float32Array.from(times, (time) => (time % DAY_MINUTES) / 60),
  });
}
