// Days as whole numbers from 1970-01-01.

const DAY_MS = 86_400_000;

export const WEEK = 7;
/** 52 weeks, so that a day and its like a year before share a weekday. */
export const YEAR = 364;
export const SOLAR_YEAR = 365.25;

/** `5 January 2025` of `2025-01-05`. */
export function dateInWords(date: string): string {
  return new Date(date).toLocaleDateString('en-GB', { dateStyle: 'long', timeZone: 'UTC' });
}

/** The same date some years on, or back. */
export function yearsFrom(day: number, years: number): number {
  const date = new Date(day * DAY_MS);
  return date.setUTCFullYear(date.getUTCFullYear() + years) / DAY_MS;
}

/** The same for days that are whole weeks apart. */
export const weekdayOf = (day: number) => ((day % WEEK) + WEEK) % WEEK;

/** The logarithm of the treated group's measure over the control's, on one day. */
export interface Gap {
  day: number;
  gap: number;
}
