// Several weather files as one.

import { grouped } from '../../../core/grouped.js';
import { DAY_VALUES, HOUR_VALUES, type Weather, type WeatherDay } from '../../../tlc/weather/weather.js';
import { hoursOn } from './clock.js';
import { PUBLISHERS, sumOf, type Hour, type WeatherFile } from './weather-file.js';

/** A day's high and low may be taken from its hours if no more than these are unknown. Its rain needs them all. */
const MOST_GAPS = 2;

/** Each value is from the first that has it: by publisher, then a daily record before a day's hours, then in the order given. */
export function mergeWeather(files: readonly WeatherFile[]): Weather {
  const byPublisher = PUBLISHERS.map((publisher) => {
    const own = files.filter((file) => file.publisher === publisher);
    // A year's file ends at midnight in UTC, so the hours of New Year's Eve are in two.
    const hours = firstKnown(
      own.flatMap((file) => file.hours),
      'hour',
      [...HOUR_VALUES, 'snow_mm'],
    );
    return { hours, days: [...own.flatMap((file) => file.days), ...daysOf(hours)] };
  });
  return {
    days: firstKnown(
      byPublisher.flatMap(({ days }) => days),
      'day',
      DAY_VALUES,
    ),
    hours: firstKnown(
      byPublisher.flatMap(({ hours }) => hours),
      'hour',
      HOUR_VALUES,
    ),
  };
}

/** A row for each time of which anything is known, in order, with just these values. */
function firstKnown<Row extends object>(rows: readonly Row[], time: keyof Row, values: readonly (keyof Row)[]): Row[] {
  const found = new Map<string, Record<keyof Row, unknown>>();
  const blank = Object.fromEntries([time, ...values].map((name) => [name, null])) as Record<keyof Row, null>;
  for (const row of rows) {
    const at = String(row[time]);
    for (const name of values) {
      if (row[name] == null) continue;
      const known = found.get(at) ?? { ...blank, [time]: at };
      known[name] ??= row[name];
      found.set(at, known);
    }
  }
  return [...found.keys()].sort().map((at) => found.get(at) as Row);
}

function daysOf(hours: readonly Hour[]): WeatherDay[] {
  return [...grouped(hours, ({ hour }) => hour.slice(0, 10))].map(([day, own]) => {
    const length = own.length === 24 ? 24 : hoursOn(day);
    const fallen = (name: 'hour_rain_mm' | 'snow_mm') =>
      own.length < length ? null : sumOf(own.map((hour) => hour[name]));
    const heat = own.flatMap((hour) => hour.hour_temp_c ?? []);
    const [high_c, low_c] = heat.length < length - MOST_GAPS ? [null, null] : [Math.max(...heat), Math.min(...heat)];
    return { day, rain_mm: fallen('hour_rain_mm'), snow_mm: fallen('snow_mm'), high_c, low_c };
  });
}
