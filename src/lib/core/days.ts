// Calendar days as whole numbers from 1970-01-01, with no time zone.

export const DAY_MS = 86_400_000;

/** The text `2023-01-31`. */
export function dateOf(day: number): string {
  return new Date(day * DAY_MS).toISOString().slice(0, 10);
}

/** The day of a date written `2023-01-31`, or NaN. */
export function dayOf(date: string): number {
  return Date.parse(`${date}T00:00:00Z`) / DAY_MS;
}

/** Monday is 1. Day 0 was a Thursday. */
export function weekdayOf(day: number): number {
  return day + 4 - 7 * Math.floor((day + 3) / 7);
}

/** `5 January 2025` of `2025-01-05`. */
export function dateInWords(date: string): string {
  return new Date(date).toLocaleDateString('en-GB', { dateStyle: 'long', timeZone: 'UTC' });
}
