// Days as whole numbers from 1970-01-01.

import { DAY_MS } from '../../core/days.js';

export const WEEK = 7;
/** 52 weeks, so that a day and its like a year before share a weekday. */
export const YEAR = 364;
export const SOLAR_YEAR = 365.25;

/** The same date some years on, or back. */
export function yearsFrom(day: number, years: number): number {
  const date = new Date(day * DAY_MS);
  return date.setUTCFullYear(date.getUTCFullYear() + years) / DAY_MS;
}

/** The logarithm of the treated group's measure over the control's, on one day. */
export interface Gap {
  day: number;
  gap: number;
}
