// The weather as a forecast reads it.
import { dateOf } from '../../core/days.js';
import type { Weather } from '../../tlc/weather/weather.js';
import { type Counts, sum, timeText } from './counts.js';

/** NaN is not known. */
export interface DayWeather {
  rain: number;
  snow: number;
  high: number;
  /** The high, less the mean of the two weeks before. */
  warmth: number;
  /** The snow of the two days before. */
  oldSnow: number;
  /** For each step, the rain in its hour. */
  hourRain: number[];
}

/** The weather of each day whose rain is known. */
export function weatherOf(weather: Weather, grid: Pick<Counts, 'firstDay' | 'slots'>, days: number) {
  const { firstDay, slots } = grid;
  const byDay = new Map(weather.days.map((row) => [row.day, row]));
  const byHour = new Map(weather.hours.map((row) => [row.hour.slice(0, 13), row.hour_rain_mm]));
  const rows = Array.from({ length: 14 + days }, (_, day) => byDay.get(dateOf(firstDay + day - 14)));
  return rows.slice(14).map((row, day): DayWeather | undefined => {
    if (row?.rain_mm == null) return undefined;
    const before = rows.slice(day, day + 14);
    const highs = before.flatMap((each) => each?.high_c ?? []);
    const rainAt = (slot: number) => byHour.get(timeText(grid, day * slots + slot).slice(0, 13)) ?? NaN;
    return {
      rain: row.rain_mm,
      snow: row.snow_mm ?? NaN,
      high: row.high_c ?? NaN,
      warmth: (row.high_c ?? NaN) - sum(highs) / highs.length,
      oldSnow: sum(before.slice(-2).map((each) => each?.snow_mm ?? 0)),
      hourRain: Array.from({ length: slots }, (_, slot) => (slots >= 24 && byHour.size > 0 ? rainAt(slot) : NaN)),
    };
  });
}
