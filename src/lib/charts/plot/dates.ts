// Dates as milliseconds, read and written as UTC: they are wall-clock times, which no time zone may move.

import { DAY_MS } from '../../core/days.js';

export type Period = 'hour' | 'day' | 'month' | 'year';

/** About how long each is. */
export const LENGTHS: Record<Period, number> = {
  hour: DAY_MS / 24,
  day: DAY_MS,
  month: 30.44 * DAY_MS,
  year: 365.25 * DAY_MS,
};

const DATE = /^(\d{4}-\d\d)(-\d\d)?(?:[ T](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(?:Z|[+-]00(?::00)?)?)?$/;

/** The time of `2023-01`, `2023-01-31` or `2023-01-31 17:05:00`. NaN for anything else. */
export function timeOf(value: unknown): number {
  const found = typeof value === 'string' ? DATE.exec(value) : null;
  return found ? Date.parse(`${found[1]}${found.at(2) ?? '-01'}T${found.at(3) ?? '00:00'}Z`) : NaN;
}

/** The start of the period that a time is in, or of a later one. */
export function startOf(period: Period, time: number, later = 0): number {
  if (period === 'hour' || period === 'day') return (Math.floor(time / LENGTHS[period]) + later) * LENGTHS[period];
  const date = new Date(time);
  const year = date.getUTCFullYear();
  return period === 'year' ? Date.UTC(year + later, 0) : Date.UTC(year, date.getUTCMonth() + later);
}

/** `2023`, `Jan 2023`, `31 Jan 2023` or `31 Jan 2023, 17:05`. */
export function dateText(time: number, period: Period | undefined): string {
  const [, day, month, year, clock] = new Date(time).toUTCString().split(' ');
  if (period === 'year' || period === 'month') return period === 'year' ? year : `${month} ${year}`;
  return `${Number(day)} ${month} ${year}${period === 'day' ? '' : `, ${clock.slice(0, 5)}`}`;
}
