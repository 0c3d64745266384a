// What was known of a day some days before it, as rows for the trees.
import { sharedFloat32 } from '../../core/shared-array.js';
import { type CalendarDay, repeatsOf } from './calendar.js';
import { type Counts, steadyTotalOf } from './counts.js';
import { Levels } from './levels.js';
import { beliefIn, holidayEffect, yearAgo } from './precedent.js';
import type { DayWeather } from './weather.js';

/** One day of one series, as seen on the morning of `origin`. It makes a row for each step. */
export interface Outlook {
  origin: number;
  day: number;
  /** Its place among the series, or `WHOLE` for their sum. */
  series: number;
}

export const WHOLE = -1;

export interface Setting {
  counts: Counts;
  /** These two run on past the counts, to the last day that is forecast. */
  calendar: readonly CalendarDay[];
  weather: readonly (DayWeather | undefined)[];
}

/** What the features of a step are read from. */
interface Step {
  levels: Levels;
  day: CalendarDay;
  slot: number;
  /** The count of an ordinary day. */
  usual: number;
  /** False if a precedent has allowed for any holiday, so that the trees don't allow for it a second time. */
  isNew: boolean;
  weather?: DayWeather;
}

/** The power to which last year's turn of the season is expected again. */
const SEASON_REPEATS = 0.4;
const FLOOR = 0.02;
const over = (count: number, { usual }: Step) => (count + FLOOR) / (usual + FLOOR);

/**
 * Counts are ratios, so that what one series teaches serves the others. None is a recent level of the whole: by that,
 * the trees would tell one past week from another, and learn its chance events.
 */
const FEATURES: Record<string, (step: Step) => number> = {
  slot: ({ slot }) => slot,
  weekday: ({ day }) => day.weekday,
  usual: ({ usual }) => usual,
  quick: (step) => over(step.levels.quick.mean(step.day.weekday, step.slot), step),
  long: (step) => over(step.levels.long.mean(step.day.weekday, step.slot), step),
  drift: ({ levels, day, slot }) => levels.driftAt(day.weekday, slot),
  closure: ({ isNew, day }) => (isNew ? day.closure : 0),
  besideHoliday: ({ isNew, day: { near } }) => (isNew && near?.closure === 4 ? near.after : NaN),
  asOnSunday: (step) => (step.isNew && step.day.closure >= 2 ? over(step.levels.expected(6, step.slot), step) : NaN),
};

const WEATHER_FEATURES: typeof FEATURES = {
  rain: ({ weather }) => weather?.rain ?? NaN,
  hourRain: ({ weather, slot }) => weather?.hourRain[slot] ?? NaN,
  snow: ({ weather }) => weather?.snow ?? NaN,
  oldSnow: ({ weather }) => weather?.oldSnow ?? NaN,
  high: ({ weather }) => weather?.high ?? NaN,
  warmth: ({ weather }) => weather?.warmth ?? NaN,
};

export const isOfWeather = (name: string) => name in WEATHER_FEATURES;

/** The steps of each outlook in turn. */
export interface Rows {
  columns: Record<string, Float32Array>;
  /** The forecast of levels and precedents alone. NaN if the series has not yet been seen on that weekday. */
  baseline: Float32Array;
  actual: Float32Array;
}

/** Goes through the days once, so that no outlook can know of a count from its origin on. */
export function rowsOf({ counts, calendar, weather }: Setting, outlooks: readonly Outlook[]): Rows {
  const { slots } = counts;
  const features = Object.entries({ ...FEATURES, ...(weather.some(Boolean) && WEATHER_FEATURES) });
  const [baseline, actual, ...columns] = [0, 0, ...features].map(() => sharedFloat32(outlooks.length * slots));
  const whole = new Levels(steadyTotalOf(counts.series), slots, calendar);
  const all = counts.series.map((values) => new Levels(values, slots, calendar, whole));
  const inTurn = [...outlooks.entries()].sort(([, a], [, b]) => a.origin - b.origin);
  let today = 0;
  for (const [place, { origin, day, series }] of inTurn) {
    for (; today < origin; today++) for (const levels of [whole, ...all]) levels.learnNextDay();
    const levels = series === WHOLE ? whole : all[series];
    const ofWhole = holidayEffect(whole, day);
    const effect = ofWhole && (levels === whole ? ofWhole : (holidayEffect(levels, day, ofWhole) ?? ofWhole));
    const belief = effect ? beliefIn(effect, whole, day) : 0;
    const season = yearAgo(levels, day) ** SEASON_REPEATS;
    const step: Step = { levels, day: calendar[day], slot: 0, usual: 0, isNew: !effect, weather: weather[day] };
    for (let row = place * slots; step.slot < slots; step.slot++, row++) {
      step.usual = levels.expected(step.day.weekday, step.slot);
      const factor = effect ? effect[step.slot] ** belief : season;
      baseline[row] = step.usual * factor * repeatsOf(step.day, step.slot, slots);
      actual[row] = day < counts.days ? levels.counts[day * slots + step.slot] : NaN;
      for (let column = 0; column < columns.length; column++) columns[column][row] = features[column][1](step);
    }
  }
  return { columns: Object.fromEntries(features.map(([name], at) => [name, columns[at]])), baseline, actual };
}
