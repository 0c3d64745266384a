// A made-up year of weather, in a climate like New York's.
import { randomNormal, seededRandom } from '../../core/random.js';
import { DAY_VALUES, HOUR_VALUES, type WeatherDay, type WeatherHour } from '../weather/weather.js';
import { HOUR, monthStart, wallClock } from './clock.js';
import { SYNTHETIC_KEY } from './mark.js';

export const SYNTHETIC_WEATHER_FILE = 'synthetic_weather.csv';

/** Chances that an hour is wet, after a dry one and after a wet one: about ninety spells of seven hours. */
const WET = { afterDry: 0.011, afterWet: 0.86 };
/** Under this many °C it snows, ten times as deep as the water in it. */
const SNOW_BELOW = -2;

type Known<Row> = { [Name in keyof Row]: NonNullable<Row[Name]> };

const tenths = (value: number) => Math.round(value * 10) / 10 + 0;

/** Each hour on the clock, with its day's weather. */
export function syntheticWeather(seed: number): Map<string, Known<WeatherHour & WeatherDay>> {
  // Not the numbers that the days' noise is drawn from.
  const random = seededRandom(seed + 1);
  const days = new Map<string, Map<string, Known<WeatherHour>>>();
  let [warmth, strength] = [0, 0];
  for (let time = monthStart(0); time < monthStart(12); time += HOUR) {
    const clock = wallClock(time);
    const cycle = (position: number, length: number) => Math.cos((2 * Math.PI * position) / length);
    warmth = 0.985 * warmth + 0.6 * randomNormal(random);
    const isWet = random() < (strength > 0 ? WET.afterWet : WET.afterDry);
    strength = isWet ? strength || Math.exp(0.8 * randomNormal(random)) : 0;
    const season = 13 - 12.5 * cycle((time - monthStart(0)) / (24 * HOUR) - 21, 365);
    const [day, hour] = clock.toISOString().split(/[T:]/);
    const hours = days.get(day) ?? new Map<string, Known<WeatherHour>>();
    hours.set(hour, {
      hour: `${day} ${hour}:00:00`,
      hour_rain_mm: tenths(strength * Math.exp(0.7 * randomNormal(random))),
      hour_temp_c: tenths(season + warmth + 3.5 * cycle(clock.getUTCHours() - 15, 24)),
    });
    days.set(day, hours);
  }
  return new Map(
    [...days].flatMap(([day, hours]) => withTheirDay(day, [...hours.values()]).map((row) => [row.hour, row])),
  );
}

function withTheirDay(day: string, hours: Known<WeatherHour>[]): Known<WeatherHour & WeatherDay>[] {
  const fallen = (some: typeof hours) => tenths(some.reduce((sum, hour) => sum + hour.hour_rain_mm, 0));
  const heat = hours.map((hour) => hour.hour_temp_c);
  const snow_mm = Math.round(10 * fallen(hours.filter((hour) => hour.hour_temp_c < SNOW_BELOW)));
  const daily = { day, rain_mm: fallen(hours), snow_mm, high_c: Math.max(...heat), low_c: Math.min(...heat) };
  return hours.map((hour) => ({ ...hour, ...daily }));
}

/** CSV with the columns of `hourly_weather`. Its first line marks it as made up. */
export function syntheticWeatherText(seed: number): string {
  const names = ['hour', ...HOUR_VALUES, ...DAY_VALUES] as const;
  const rows = [...syntheticWeather(seed).values()].map((row) => names.map((name) => row[name]).join());
  return [`# ${SYNTHETIC_KEY}: made-up weather of seed ${seed}`, names.join(), ...rows, ''].join('\n');
}
