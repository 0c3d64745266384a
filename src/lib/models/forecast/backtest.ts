// A test by rolling origins (Tashman, 2000): each of the last weeks is forecast from the counts before it.
import { dateOf, weekdayOf } from '../../core/days.js';
import { listOf } from '../../core/format.js';
import { wholeFrom } from '../../core/kinds.js';
import type { DataTable } from '../../trips/data-table.js';
import { ranked, sumOf } from '../../trips/groups.js';
import { knownDays, timeText, totalOf } from './counts.js';
import { historyNotes } from './forecast.js';
import type { Group } from './group.js';
import { predict } from './model.js';
import { coverageOf, errorsOf, smoothed } from './scores.js';
import {
  type CountOptions,
  type CountSource,
  notesOf,
  openSource,
  type Source,
  tableOf,
  tooFewDays,
} from './source.js';

export interface BacktestOptions extends CountOptions {
  /** How many of the last weeks to test. Default: a quarter of them, and 12 at most. */
  weeks?: number;
}

export interface Backtest {
  /** For each `method`, its `rmse` and `mae` at a step of a series, and its `total_rmse` at a step of their sum. */
  summary: DataTable;
  /** Each `week`'s `actual` and `forecast` sums, each method's RMSE, and its `miss`. `rank` marks the worst and a usual one. */
  weeks: DataTable;
  /** The sum of the series at each step: `actual`, each method's forecast, `low` and `high`. */
  total: DataTable;
  /** The `share` of the counts that their 90% intervals held, for each kind `of` count. */
  coverage: DataTable;
  notes: string[];
}

const METHODS = ['forecast', 'smoothing', 'last_week'] as const;
const SMOOTHING = 0.8;

/** Tests `forecast` a week ahead, beside seasonal smoothing and last week's count. The trees are fitted once, before the first week. */
export async function backtest(from: CountSource, options?: BacktestOptions): Promise<Backtest> {
  const [source, { weeks }] = await openSource('backtest', from, options, { weeks: wholeFrom(1) });
  const results = await source.study({ weeks }, (group) => testGroup(source, group, weeks));
  const table = (name: 'summary' | 'weeks' | 'total' | 'coverage') =>
    tableOf(results.flatMap((result) => result[name].map((row) => ({ ...result.key, ...row }))));
  return {
    summary: await table('summary'),
    weeks: await table('weeks'),
    total: await table('total'),
    coverage: await table('coverage'),
    notes: notesOf(results),
  };
}

async function testGroup(source: Source, group: Group, wanted?: number) {
  const { key, counts } = group;
  const { slots, firstDay } = counts;
  const known = knownDays(counts);
  const weeks = wanted ?? Math.max(1, Math.min(12, Math.floor(known.length / 28)));
  const [first, week] = [counts.days - 7 * weeks, 7 * slots];
  const before = known.filter((day) => day < first);
  if (before.length < 14 || new Set(before.map(weekdayOf)).size < 7)
    throw tooFewDays(group, 'This back-test', `${weeks + 2} weeks`);
  const setting = source.settingOf(group);
  const asked = Array.from({ length: 7 * weeks }, (_, at) => ({ origin: first + at - (at % 7), day: first + at }));
  const prediction = await predict(setting, asked, source.task);

  const actual = counts.series.map((values) => values.subarray(first * slots));
  const smoothedBy = (decay: number) => counts.series.map((values) => smoothed(values, week, first * slots, decay));
  const made = { forecast: prediction.series, smoothing: smoothedBy(SMOOTHING), last_week: smoothedBy(0) };
  const [sums, expected, smoothing, lastWeek] = [actual, ...METHODS.map((method) => made[method])].map(totalOf);
  const total = [...sums.keys()]
    .filter((at) => sums[at] >= 0)
    .map((at) => {
      const [low, high] = prediction.intervals.whole(expected[at], prediction.kinds[Math.floor(at / slots)]);
      const times = {
        week: dateOf(firstDay + asked[Math.floor(at / slots)].origin),
        time: timeText(counts, first * slots + at),
      };
      return {
        ...times,
        actual: sums[at],
        forecast: expected[at],
        low,
        high,
        smoothing: smoothing[at],
        last_week: lastWeek[at],
      };
    });
  if (total.length === 0) throw tooFewDays(group, 'This back-test', 'its last weeks, in every series');

  const byWeek = asked
    .filter(({ origin, day }) => origin === day)
    .flatMap(({ day }, at) => {
      const own = total.filter((row) => row.week === dateOf(firstDay + day));
      if (own.length === 0) return [];
      const rmseOf = (method: keyof typeof made) => errorsOf(actual, made[method], at * week, (at + 1) * week).rmse;
      const size = sumOf(own, (row) => row.actual);
      return {
        week: own[0].week,
        actual: size,
        forecast: sumOf(own, (row) => row.forecast),
        miss: sumOf(own, (row) => Math.abs(row.forecast - row.actual)) / Math.max(1, size),
        rmse: rmseOf('forecast'),
        smoothing_rmse: rmseOf('smoothing'),
        last_week_rmse: rmseOf('last_week'),
        holidays: listOf(setting.calendar.slice(day, day + 7).flatMap(({ holiday }) => holiday ?? [])) || null,
      };
    });
  const byMiss = ranked(byWeek, ({ miss }) => miss);
  const rankOf = (row: object) => (row === byMiss[0] ? 'worst' : row === byMiss[byMiss.length >> 1] ? 'usual' : null);
  const flattered =
    'The test knew each day’s true weather, which flatters it: a real forecast has only a weather forecast.';
  return {
    key,
    summary: METHODS.map((method) => ({
      method,
      ...errorsOf(actual, made[method]),
      total_rmse: errorsOf([sums], [totalOf(made[method])]).rmse,
    })),
    weeks: byWeek.map((row) => ({ ...row, rank: rankOf(row) })),
    total,
    coverage: coverageOf(actual, prediction, slots),
    notes: [
      ...group.notes,
      ...historyNotes(setting, prediction),
      ...(prediction.hasWeather.includes(true) ? [flattered] : []),
    ],
  };
}
