// NOAA's hourly record (GHCNh), in UTC and metric units.

import { grouped } from '../../../core/grouped.js';
import type { Sheet } from '../sheet.js';
import { onTheClock } from './clock.js';
import { FIRST_TIME, HOUR, type WeatherFile } from './weather-file.js';

const PARTS = ['year', 'month', 'day', 'hour', 'minute'];

/** A special report repeats the rain since the last routine one, and a summary that of a day or a month. */
const NOT_ROUTINE = /FM-?16|SPECI|SO[DM]/i;
/** Suspect or wrong. In Parquet a code may be wrapped, as `{'member0': 7.0, 'member1': NULL}`. */
const UNSOUND = /(^|: '?)[2367](\.0)?\b/;
/** A routine report that is this many minutes early or late still covers about its hour. */
const LATE_MINUTES = 10;

export function isNoaaHourly(sheet: Sheet): boolean {
  const isDated = sheet.first('date') ?? PARTS.every((name) => sheet.first(name));
  return Boolean(isDated && sheet.first('temperature_report_type', 'precipitation_report_type'));
}

export function readNoaaHourly(sheet: Sheet): WeatherFile {
  const sound = (name: string) => {
    const codes = sheet.texts(`${name}_quality_code`);
    return sheet.numbers(name).map((value, row) => (UNSOUND.test(codes[row]) ? null : value));
  };
  const [rain, heat] = [sound('precipitation'), sound('temperature')];
  const [ofRain, ofHeat] = ['precipitation', 'temperature'].map((name) => sheet.texts(`${name}_report_type`));
  const reports = timesOf(sheet)
    .map((time, row) => ({ time, row, minute: new Date(time).getUTCMinutes() }))
    .filter(({ time, row }) => time >= FIRST_TIME && !NOT_ROUTINE.test(ofRain[row] || ofHeat[row]));
  const [usual] = [...grouped(reports, ({ minute }) => minute)].reduce(
    (most, each) => (each[1].length > most[1].length ? each : most),
    [0, []],
  );
  const lateness = ({ minute }: { minute: number }) => Math.min((minute - usual + 60) % 60, (usual - minute + 60) % 60);
  // A report tells of the sixty minutes before it, so one at 08:51 is of the hour from 08:00.
  const hours = grouped(reports, ({ time }) => Math.floor(time / HOUR - 0.5) * HOUR);
  const readings = [...hours].map(([start, own]) => {
    const report = own.reduce((best, each) => (lateness(each) < lateness(best) ? each : best));
    const fallen = lateness(report) <= LATE_MINUTES ? rain[report.row] : null;
    return { start, hour_rain_mm: fallen !== null && fallen < 0 ? null : fallen, hour_temp_c: heat[report.row] };
  });
  return { publisher: 'noaa', days: [], hours: onTheClock(readings) };
}

function timesOf(sheet: Sheet): number[] {
  if (sheet.first('date')) return sheet.times('date');
  const columns = PARTS.map((name) => sheet.numbers(name));
  return sheet.records.map((_, row) => {
    const [year, month, ...rest] = columns.map(
      (column) => column[row] ?? sheet.refuse(row, 'a part of the time is missing'),
    );
    return Date.UTC(year, month - 1, ...rest);
  });
}
