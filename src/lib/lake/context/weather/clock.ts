// From instants to New York's clock, which the trips keep.

import { grouped } from '../../../core/grouped.js';
import { HOUR, rounded, sumOf, type Hour, type Reading } from './weather-file.js';

let newYork: Intl.DateTimeFormat | undefined;

/** The hour on the clock, as `2023-09-29 08:00:00`. */
function clockAt(instant: number): string {
  newYork ??= new Intl.DateTimeFormat('en-US', { timeZone: 'America/New_York', timeZoneName: 'shortOffset' });
  const offset = Number(/GMT(-\d)/.exec(newYork.format(instant))?.[1]);
  return `${new Date(instant + offset * HOUR).toISOString().slice(0, 13).replace('T', ' ')}:00:00`;
}

/** The hour that comes twice in November holds the trips of both, and so the rain of both. */
export function onTheClock(readings: readonly Reading[]): Hour[] {
  return [...grouped(readings, ({ start }) => clockAt(start))].map(([hour, own]) => {
    const temperatures = own.flatMap((reading) => reading.hour_temp_c ?? []);
    const isHalf =
      own.length === 1 &&
      hour.endsWith(' 01:00:00') &&
      [-HOUR, HOUR].some((shift) => clockAt(own[0].start + shift) === hour);
    const fallen = (name: 'hour_rain_mm' | 'snow_mm') => (isHalf ? null : sumOf(own.map((reading) => reading[name])));
    return {
      hour,
      hour_rain_mm: fallen('hour_rain_mm'),
      hour_temp_c:
        temperatures.length === 0 ? null : rounded(temperatures.reduce((a, b) => a + b) / temperatures.length),
      ...(fallen('snow_mm') !== null && { snow_mm: fallen('snow_mm') }),
    };
  });
}

/** How many different hours the clock shows on a day: 23 when it is put forward. */
export function hoursOn(day: string): number {
  const [before, after] = [6, 7].map((hours) => Date.parse(day) + hours * HOUR);
  return new Date(day).getUTCDay() === 0 && clockAt(before).includes(' 01:') && clockAt(after).includes(' 03:')
    ? 23
    : 24;
}
