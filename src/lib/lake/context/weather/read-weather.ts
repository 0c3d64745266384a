// Any weather file, by its layout.

import { InputError } from '../../../core/errors.js';
import type { TaskOptions } from '../../../core/progress.js';
import { SYNTHETIC_KEY } from '../../../tlc/synthetic/mark.js';
import { DAY_VALUES, HOUR_VALUES } from '../../../tlc/weather/weather.js';
import type { WeatherUnits } from '../../options.js';
import { readSmall } from '../../small-table/read-small.js';
import { Sheet } from '../sheet.js';
import { isNoaaDaily, readNoaaDaily } from './noaa-daily.js';
import { isNoaaHourly, readNoaaHourly } from './noaa-hourly.js';
import { isOpenMeteo, readOpenMeteo } from './open-meteo.js';
import { oneStation } from './station.js';
import { dayOf, type WeatherFile } from './weather-file.js';

const REMEDY =
  "Give --weather NOAA's daily or hourly record, which `taxilab download weather` fetches, or Open-Meteo's CSV.";

/** GHCNh has over 200 columns. */
const USED =
  /^(station(_id)?|date|year|month|day|hour|minute|l\w+itude|(temperature|precipitation)(_(quality_code|report_type))?|(prcp|snow|tmax|tmin)?_?(attributes)?|datatype|element|(data_)?value|\w+_(mm|c)|emxt|dp01)$/i;

/** Files that are mistaken for the records, and a column that gives each away. */
const OTHERS: [what: string, column: RegExp][] = [
  ["NOAA's summary of each month or year, not of each day", /^(emxt|dp01)$/],
  ["NOAA's climate normals, not the weather of any day", /-normal$/],
  ["NOAA's Local Climatological Data, which isn't read", /^hourlyprecipitation$/],
  ["NOAA's Global Summary of the Day, whose days are UTC's", /^frshtt$/],
];

export async function readWeather(path: string, task: TaskOptions, units?: WeatherUnits): Promise<WeatherFile> {
  const file = await byLayout(path, task, units);
  const isKnown = (row: object) => Object.values(row).some((value) => typeof value === 'number');
  const [days, hours] = [file.days.filter(isKnown), file.hours.filter(isKnown)];
  if (days.length + hours.length === 0)
    throw new InputError(`${path} has no rain, snow or temperature since 2009.`, REMEDY);
  return { ...file, days, hours };
}

async function byLayout(path: string, task: TaskOptions, units?: WeatherUnits): Promise<WeatherFile> {
  const read = await readSmall(path, { ...task, purpose: 'read', columns: USED });
  const refuse = (what: string) => new InputError(`${path} is ${what}.`, REMEDY);
  const start = 'text' in read ? read.text[0] : '';
  if (/^\s*([[{]|<[!?a-z])/i.test(start))
    throw refuse(start.includes('<') ? 'a web page, not a table' : 'JSON, not a table');
  if ('text' in read && isOpenMeteo(read.text)) return readOpenMeteo(path, read.text, task);
  const sheet =
    'rows' in read
      ? Sheet.ofRows(path, read.rows)
      : Sheet.ofText(path, withoutOldDays(read.text), ['date', 'day', 'hour']);
  const isMonthly = sheet.texts('date').every((cell) => /^\d{4}(-\d\d)?$/.test(cell));
  const other = isMonthly ? OTHERS[0] : OTHERS.find(([, column]) => sheet.names.some((name) => column.test(name)));
  if (other) throw refuse(other[0]);
  if (isNoaaHourly(sheet)) return readNoaaHourly(oneStation(sheet, task));
  if (isNoaaDaily(sheet)) return readNoaaDaily(oneStation(sheet, task), units);
  if (sheet.first('day', 'hour') && sheet.first(...DAY_VALUES, ...HOUR_VALUES)) {
    return { ...readOwn(sheet), synthetic: start.includes(SYNTHETIC_KEY) };
  }
  throw refuse('not a weather file that taxilab knows');
}

/** Nine lines in ten of NOAA's whole record are of no use, and slow to split. They are emptied, so that others keep their numbers. */
function withoutOldDays(text: readonly string[]): string[] {
  return text.map((line, at) => (at > 50 && /^"US\w+","(1\d{3}|200[0-8])-\d\d-\d\d"/.test(line) ? '' : line));
}

/** A table with the columns of `weather` or `hourly_weather`, such as next week's forecast typed by hand. */
function readOwn(sheet: Sheet): WeatherFile {
  const byHour = sheet.first('hour') !== undefined;
  const times = sheet.times(byHour ? 'hour' : 'day');
  const seen = new Set<number>();
  for (const [row, time] of times.entries()) {
    if (seen.has(time)) sheet.refuse(row, `its ${byHour ? 'hour' : 'day'} is on an earlier line too`);
    seen.add(time);
  }
  const [rain, snow, high, low, fallen, heat] = [...DAY_VALUES, ...HOUR_VALUES].map((name) => sheet.numbers(name));
  const days = times.map((time, row) => ({
    day: dayOf(time),
    rain_mm: rain[row],
    snow_mm: snow[row],
    high_c: high[row],
    low_c: low[row],
  }));
  const hours = times.map((time, row) => ({
    hour: `${dayOf(time)} ${new Date(time).toISOString().slice(11, 13)}:00:00`,
    hour_rain_mm: fallen[row],
    hour_temp_c: heat[row],
  }));
  return {
    publisher: 'own',
    days: [...new Map(days.map((day) => [day.day, day])).values()],
    hours: byHour ? hours : [],
  };
}
