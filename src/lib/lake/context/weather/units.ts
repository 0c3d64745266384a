// NOAA gives its daily record in three sets of units under the same names, and only the values tell which.

import { DAY_MS } from '../../../core/days.js';
import { InputError } from '../../../core/errors.js';
import { listOf } from '../../../core/format.js';
import type { WeatherDay } from '../../../tlc/weather/weather.js';
import { WEATHER_UNITS, type WeatherUnits } from '../../options.js';
import { celsius, MM_PER_INCH, rounded } from './weather-file.js';

type Convert = (value: number) => number;

const same: Convert = (value) => value;
const tenth: Convert = (value) => value / 10;
const inches: Convert = (value) => value * MM_PER_INCH;

const UNITS: Record<WeatherUnits, { rain: Convert; snow: Convert; heat: Convert; about: string }> = {
  standard: { rain: inches, snow: inches, heat: celsius, about: 'inches and °F' },
  metric: { rain: same, snow: same, heat: same, about: 'mm and °C' },
  tenths: { rain: tenth, snow: same, heat: tenth, about: 'tenths of those' },
};

/** Well over the most that has fallen on the city in a day. */
const MOST_MM = { rain: 350, snow: 1000 };
/** Nine days in ten are well within this many °C of the season's usual. */
const USUAL_DEPARTURE = 15;
/** So many values don't all end in 0 by chance. */
const ENOUGH = 6;

function converted(days: readonly WeatherDay[], units: WeatherUnits): WeatherDay[] {
  const { rain, snow, heat } = UNITS[units];
  const by = (convert: Convert, value: number | null) => (value === null ? null : rounded(convert(value)));
  return days.map(({ day, rain_mm, snow_mm, high_c, low_c }) => ({
    day,
    rain_mm: by(rain, rain_mm),
    snow_mm: by(snow, snow_mm),
    high_c: by(heat, high_c),
    low_c: by(heat, low_c),
  }));
}

/** Inches of rain have two decimals and °F none, metric values have one, and tenths are whole. */
function fitsDigits(days: readonly WeatherDay[], units: WeatherUnits): boolean {
  const wet = days.flatMap(({ rain_mm }) => (rain_mm ? [rain_mm] : []));
  const heat = days.flatMap(({ high_c, low_c }) => [high_c, low_c].filter((value) => value !== null));
  const haveAtMost = (decimals: number, values: number[]) =>
    values.every((value) => Number(value.toFixed(decimals)) === value);
  const stopAt = (decimals: number, values: number[]) => new Set(values).size >= ENOUGH && haveAtMost(decimals, values);
  if (units === 'standard') return haveAtMost(0, heat) && !stopAt(1, wet);
  if (units === 'metric') return haveAtMost(1, wet) && !stopAt(0, [...wet, ...heat]);
  return haveAtMost(0, [...wet, ...heat, ...days.map(({ snow_mm }) => snow_mm ?? 0)]);
}

function fitsClimate(days: readonly WeatherDay[]): boolean {
  const departures = days.flatMap(({ day, high_c, low_c }) => {
    const sinceColdest = (Date.parse(day) - Date.UTC(2000, 0, 22)) / DAY_MS / 365.25;
    const usual = 13 - 12.5 * Math.cos(2 * Math.PI * sinceColdest);
    return [high_c === null ? [] : high_c - usual - 4, low_c === null ? [] : low_c - usual + 4].flat();
  });
  const odd = departures.filter((departure) => Math.abs(departure) > USUAL_DEPARTURE);
  const isFlood = ({ rain_mm, snow_mm }: WeatherDay) => (rain_mm ?? 0) > MOST_MM.rain || (snow_mm ?? 0) > MOST_MM.snow;
  return odd.length <= departures.length / 10 && !days.some(isFlood);
}

/**
 * Days whose values are as the file wrote them, in mm and °C.
 * @param given Settles only what the values leave open.
 */
export function inMetricUnits(path: string, days: readonly WeatherDay[], given?: WeatherUnits): WeatherDay[] {
  const plausible = WEATHER_UNITS.filter((units) => fitsClimate(converted(days, units)));
  const byDigits = WEATHER_UNITS.filter((units) => fitsDigits(days, units));
  const both = plausible.filter((units) => byDigits.includes(units));
  // Another climate fits none, and a table that someone rounded has the digits of none.
  const fitting =
    [both, ...(given ? [] : [plausible.length === 0 ? byDigits : plausible])].find((some) => some.length > 0) ?? [];
  const readings = new Set(fitting.map((units) => JSON.stringify(converted(days, units))));
  const units = readings.size === 1 ? fitting[0] : given;
  if (units) return converted(days, units);
  const choices = (fitting.length > 0 ? fitting : WEATHER_UNITS).map((each) => `${each} (${UNITS[each].about})`);
  throw new InputError(
    `${path} doesn't name its units, and its values don't tell them.`,
    `Give --weather-units, or the option weatherUnits: ${listOf(choices, 'or')}.`,
  );
}
