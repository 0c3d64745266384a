// What is kept of one weather file, whatever its layout.

import type { WeatherDay, WeatherHour } from '../../../tlc/weather/weather.js';

/** In order of precedence. What a user wrote out comes first, and what was measured before what was modelled. */
export const PUBLISHERS = ['own', 'noaa', 'open-meteo'] as const;
export const CREDITS = { own: [], noaa: ['NOAA'], 'open-meteo': ['Open-Meteo'] };

export type Hour = WeatherHour & { snow_mm?: number | null };

export interface WeatherFile {
  publisher: (typeof PUBLISHERS)[number];
  days: WeatherDay[];
  hours: Hour[];
  synthetic?: boolean;
}

/** The weather of an hour that starts at an instant. */
export type Reading = Omit<Hour, 'hour'> & { start: number };

export const HOUR = 3_600_000;

/** TLC's records begin here, and NOAA's in 1869. */
export const FIRST_TIME = Date.UTC(2009, 0);

export const dayOf = (time: number) => new Date(time).toISOString().slice(0, 10);
export const celsius = (fahrenheit: number) => ((fahrenheit - 32) * 5) / 9;
export const MM_PER_INCH = 25.4;

/** To a hundredth, which is finer than any gauge. Adding 0 turns −0 into 0. */
export function rounded(value: number | null | undefined): number | null {
  return value == null ? null : Math.round(value * 100) / 100 + 0;
}

/** Null if any part is unknown. */
export function sumOf(parts: readonly (number | null | undefined)[]): number | null {
  return rounded(parts.reduce<number | null>((sum, part) => (sum === null || part == null ? null : sum + part), 0));
}
