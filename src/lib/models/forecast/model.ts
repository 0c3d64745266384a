// The forecast of some days of counts: a baseline, the trees' corrections, and intervals.
import type { KernelOptions } from '../../ml/kernels/options.js';
import type { CalendarDay } from './calendar.js';
import { corrections, drawLessons } from './corrections.js';
import { knownDays, quantile, sum } from './counts.js';
import { type Outlook, rowsOf, type Setting, WHOLE } from './features.js';
import { type Interval, intervalsFrom, type Miss } from './intervals.js';

/** With fewer days to learn from the baseline stands alone, and with fewer of weather that is left out. */
export const FEWEST_DAYS_FOR_TREES = 56;
/** Intervals follow the misses of so many days. Holidays are few, so theirs reach further back. */
const CALIBRATION_DAYS = { ordinary: 182, holiday: 364 };
const HOLIDAY = -1;

type Asked = Omit<Outlook, 'series'>;

export interface Prediction {
  /** For each series, the steps of the days asked for. */
  series: Float32Array[];
  /** The days that it learnt from. */
  history: number;
  /** For each day asked for, whether its weather was used. */
  hasWeather: boolean[];
  /** For a step of a series, a step of their sum, and a day of their sum. */
  intervals: Record<'series' | 'whole' | 'day', Interval>;
  /** What the intervals take, for each day asked for. */
  kinds: number[];
}

/** Days around a holiday are of one kind, and the others go by how far ahead they are: 1 week, 2-3, 4-7… */
function kindOf({ closure, near }: CalendarDay, lead: number): number {
  return closure >= 2 || near?.closure === 4 ? HOLIDAY : Math.floor(Math.log2(1 + lead / 7));
}

/** Each past day of the whole, from each week of the horizon. The lead moves on, so no weekday always has the same. */
function pastOfWhole(history: readonly number[], horizon: number): Outlook[] {
  const weeks = Array.from({ length: Math.ceil(horizon / 7) }, (_, week) => week);
  return history
    .flatMap((day) => weeks.map((week) => ({ origin: day - 7 * week - (Math.floor(day / 7) % 7), day, series: WHOLE })))
    .filter(({ origin }) => origin >= history[0] + 7);
}

/**
 * Fits once, on the days before the first origin, and then forecasts each day asked for from the counts before its own.
 * @param asked In order of origin.
 */
export async function predict(setting: Setting, asked: readonly Asked[], options: KernelOptions): Promise<Prediction> {
  const { counts, calendar, weather } = setting;
  const { slots } = counts;
  const horizon = Math.max(7, ...asked.map(({ origin, day }) => day - origin + 1));
  const history = knownDays(counts).filter((day) => day < asked[0].origin);
  const [lessons, ofWhole] = [drawLessons(counts, history, horizon), pastOfWhole(history, horizon)];
  const ahead = counts.series.flatMap((_, series) => asked.map((each) => ({ ...each, series })));
  const rows = rowsOf(setting, [...lessons, ...ahead, ...ofWhole]);
  const wanted = { start: lessons.length * slots, end: (lessons.length + ahead.length) * slots };

  /** How the baseline did on some outlooks, whose rows begin at `first`, so many steps at a time. */
  const missesOf = (first: number, outlooks: Outlook[], steps: number) =>
    outlooks.flatMap(({ origin, day }, at) =>
      Array.from({ length: slots / steps }, (_, part): Miss => {
        const row = first + at * slots + part * steps;
        const [expected, actual] = [sum(rows.baseline, row, row + steps), sum(rows.actual, row, row + steps)];
        return { expected, actual, kind: kindOf(calendar[day], day - origin) };
      }),
    );

  const calibrated = (first: number, outlooks: Outlook[], steps: number) =>
    intervalsFrom(
      missesOf(first, outlooks, steps).filter(({ kind }, at) => {
        const since = history.at(-CALIBRATION_DAYS[kind === HOLIDAY ? 'holiday' : 'ordinary']) ?? 0;
        return outlooks[Math.floor((at * steps) / slots)].day >= since;
      }),
    );

  const ratios = new Float32Array(counts.days);
  missesOf(wanted.end, ofWhole, slots).forEach(({ expected, actual }, at) => {
    const { origin, day } = ofWhole[at];
    if (day - origin < 7 && calendar[day].closure < 2) ratios[day] = (actual + 1) / (expected + 1);
  });
  const tideOn = ratios.map(
    (_, day) => quantile(ratios.subarray(Math.max(0, day - 4), day + 5).filter(Boolean), 0.5) || 1,
  );
  const tides = lessons.map(({ day }) => tideOn[day]);

  const knowsWeather = history.filter((day) => weather[day]).length >= FEWEST_DAYS_FOR_TREES;
  const hasWeather = asked.map(({ day }) => knowsWeather && weather[day] !== undefined);
  const expected = rows.baseline.slice(wanted.start, wanted.end).map((count) => count || 0);
  // A day whose weather isn't known gets trees that never saw any, and so the mean over all weathers.
  for (const withWeather of history.length >= FEWEST_DAYS_FOR_TREES ? new Set(hasWeather) : []) {
    (await corrections({ rows, slots, tides, wanted, withWeather }, options)).forEach((factor, row) => {
      if (hasWeather[Math.floor(row / slots) % asked.length] === withWeather) expected[row] *= factor;
    });
  }

  const length = asked.length * slots;
  return {
    series: counts.series.map((_, at) => expected.subarray(at * length, (at + 1) * length)),
    history: history.length,
    hasWeather,
    kinds: asked.map(({ origin, day }) => kindOf(calendar[day], day - origin)),
    // The baseline is fitted to nothing later than its origin, so its misses are honest ones, with no second fit.
    intervals: {
      series: calibrated(0, lessons, 1),
      whole: calibrated(wanted.end, ofWhole, 1),
      day: calibrated(wanted.end, ofWhole, slots),
    },
  };
}
