// NOAA's daily record (GHCN-Daily), whole or from Climate Data Online: a row for each day, or for each day and element.

import type { DAY_VALUES, WeatherDay } from '../../../tlc/weather/weather.js';
import type { WeatherUnits } from '../../options.js';
import type { Sheet } from '../sheet.js';
import { inMetricUnits } from './units.js';
import { dayOf, FIRST_TIME, type WeatherFile } from './weather-file.js';

const ELEMENTS: Record<string, (typeof DAY_VALUES)[number]> = {
  prcp: 'rain_mm',
  snow: 'snow_mm',
  tmax: 'high_c',
  tmin: 'low_c',
};

const elementColumn = (sheet: Sheet) => sheet.first('datatype', 'element');

export function isNoaaDaily(sheet: Sheet): boolean {
  return Boolean(
    sheet.first('date') &&
    (sheet.first(...Object.keys(ELEMENTS)) ?? (elementColumn(sheet) && sheet.first('value', 'data_value'))),
  );
}

/** The first flag is P where a missing value is presumed to be 0, and the second is set where a check failed. */
const isUnsound = (flags: string) => /^P,|^[^,]*,[A-Z]/.test(flags);

export function readNoaaDaily(whole: Sheet, units?: WeatherUnits): WeatherFile {
  const times = whole.times('date');
  const sheet = whole.where((row) => times[row] >= FIRST_TIME);
  const dates = times.filter((time) => time >= FIRST_TIME).map(dayOf);
  const elements = elementColumn(sheet) && sheet.texts(elementColumn(sheet));
  const days = new Map<string, WeatherDay>();
  for (const [element, name] of Object.entries(ELEMENTS)) {
    const values = sheet.numbers(elements ? sheet.first('value', 'data_value') : element);
    const flags = sheet.texts(elements ? 'attributes' : `${element}_attributes`);
    for (const [row, value] of values.entries()) {
      if (value === null || isUnsound(flags[row]) || (elements && elements[row].toLowerCase() !== element)) continue;
      const day = days.get(dates[row]) ?? { day: dates[row], rain_mm: null, snow_mm: null, high_c: null, low_c: null };
      if ((day[name] ?? value) !== value)
        sheet.refuse(row, `${day.day} has another ${element.toUpperCase()} on an earlier line`);
      if (value < 0 && name.endsWith('_mm')) sheet.refuse(row, `${element.toUpperCase()} is below zero`);
      days.set(day.day, { ...day, [name]: value });
    }
  }
  return { publisher: 'noaa', days: inMetricUnits(sheet.path, [...days.values()], units), hours: [] };
}
