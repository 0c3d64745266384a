// Open-Meteo's export: a table of the place, and then one of hours, one of days, or both. Its units are in the headers.

import { basename } from 'node:path';
import { InputError } from '../../../core/errors.js';
import { warn, type TaskOptions } from '../../../core/progress.js';
import { Sheet } from '../sheet.js';
import { onTheClock } from './clock.js';
import { oneStation } from './station.js';
import {
  celsius,
  dayOf,
  FIRST_TIME,
  HOUR,
  MM_PER_INCH,
  rounded,
  type Reading,
  type WeatherFile,
} from './weather-file.js';

const HEADER = /(^|[,;\t|])\W*time\W+.*\b(temperature_2m|precipitation|rain|snowfall)\w*\s*\(/i;
const ANY_HEADER = /(^|[,;\t|])\W*time\W*($|[,;\t|])/i;
const AGAIN = 'Download the CSV from Open-Meteo again, for one place, and leave its first lines in.';

const UNITS: [RegExp, (value: number) => number][] = [
  [/\(\s*mm\s*\)$/, (value) => value],
  [/\(\s*cm\s*\)$/, (value) => value * 10],
  [/\(\s*inch\s*\)$/, (value) => value * MM_PER_INCH],
  [/\([^a-z]*c\s*\)$/, (value) => value],
  [/\([^a-z]*f\s*\)$/, celsius],
];

export function isOpenMeteo(text: readonly string[]): boolean {
  return text.slice(0, 20).some((line) => /utc_offset_seconds/i.test(line) || HEADER.test(line));
}

export function readOpenMeteo(path: string, text: readonly string[], task: TaskOptions): WeatherFile {
  const headers = [...text.keys()].filter((at) => ANY_HEADER.test(text[at]));
  const part = (from: number, to = text.length, key = 'time') => {
    const sheet = Sheet.ofText(path, text.slice(from, to), [key]);
    return new Sheet(
      path,
      sheet.names,
      sheet.records,
      sheet.lines.map((line) => line + from),
    );
  };
  const hasPlace = text.slice(0, headers.at(0)).some((line) => /utc_offset_seconds/i.test(line));
  const place = hasPlace ? part(0, headers.at(0), 'utc_offset_seconds') : undefined;
  const [seconds = null, ...more] = place?.numbers('utc_offset_seconds') ?? [];
  if (!place || seconds === null) throw new InputError(`${path} doesn't give the offset of its times from UTC.`, AGAIN);
  if (more.length > 0) throw new InputError(`${path} holds the weather of several places.`, AGAIN);
  oneStation(place, task);

  const file: WeatherFile = { publisher: 'open-meteo', days: [], hours: [] };
  const readings = new Map<number, Reading>();
  for (const sheet of headers.map((from, at) => part(from, headers.at(at + 1)))) {
    // One offset holds for the whole file, whatever the season. Counts of seconds are in UTC already.
    const shift = sheet.texts('time').every((cell) => /^\d{10}$/.test(cell)) ? 0 : seconds * 1000;
    const instants = sheet.times('time').map((time) => time - shift);
    const rows = [...instants.keys()].filter((row) => instants[row] >= FIRST_TIME);
    const daily = [['precipitation_sum', 'rain_sum'], ['snowfall_sum'], ['temperature_2m_max'], ['temperature_2m_min']];
    const [rain, snow, high, low] = daily.map((names) => measured(sheet, names));
    if ([rain, snow, high, low].some((values) => values.some((value) => value !== null))) {
      if (![-4, -5].includes(seconds / 3600))
        warn(
          task,
          `The days in ${basename(path)} don't start at midnight in New York. Choose its time zone at Open-Meteo.`,
        );
      for (const row of rows) {
        const day = dayOf(instants[row] + seconds * 1000);
        file.days.push({ day, rain_mm: rain[row], snow_mm: snow[row], high_c: high[row], low_c: low[row] });
      }
    } else if (rows.length > 1 && instants.every((instant) => (instant - instants[0]) % HOUR === 0)) {
      const [fallen, snowed, heat] = [['precipitation', 'rain'], ['snowfall'], ['temperature_2m']].map((names) =>
        measured(sheet, names),
      );
      for (const row of rows) {
        // A row tells what fell in the hour before its time.
        const start = instants[row] - HOUR;
        readings.set(start, { start, hour_rain_mm: fallen[row], snow_mm: snowed[row], hour_temp_c: heat[row] });
      }
    }
  }
  return { ...file, hours: onTheClock([...readings.values()]) };
}

/** The first of these variables that the table has, in mm or °C. */
function measured(sheet: Sheet, variables: readonly string[]): (number | null)[] {
  const name = variables.flatMap((variable) => sheet.names.filter((each) => each.split(/ ?\(/)[0] === variable)).at(0);
  if (name === undefined) return sheet.numbers();
  const convert = UNITS.find(([pattern]) => pattern.test(name))?.[1];
  if (!convert) throw new InputError(`${sheet.path} doesn't give the unit of its column "${name}".`, AGAIN);
  return sheet.numbers(name).map((value) => (value === null ? null : rounded(convert(value))));
}
