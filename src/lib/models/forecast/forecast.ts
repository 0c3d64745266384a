import { dateOf, weekdayOf } from '../../core/days.js';
import { checkWhole } from '../../core/checks.js';
import { plural } from '../../core/format.js';
import { wholeFrom } from '../../core/kinds.js';
import { dataTable, type DataTable } from '../../trips/data-table.js';
import { knownDays, sum, timeText } from './counts.js';
import type { Setting } from './features.js';
import type { Group } from './group.js';
import type { Interval } from './intervals.js';
import { FEWEST_DAYS_FOR_TREES, predict, type Prediction } from './model.js';
import {
  type CountOptions,
  type CountSource,
  notesOf,
  openSource,
  type Source,
  tableOf,
  tooFewDays,
} from './source.js';

const MOST_DAYS_AHEAD = 91;

export interface ForecastOptions extends CountOptions {
  /** How many days to forecast, after the last whole one: 1 to 91. Default 7. */
  days?: number;
}

/** In each table, `low` and `high` bound a 90% interval. */
export interface Forecast {
  /** A row for each series and step. Of trips: `service`, `pickup_zone_id`, `pickup_at`, `trips`, `low` and `high`. */
  table: DataTable;
  /** The sum of the series at each step. */
  total: DataTable;
  /** That sum on each `day`, with its `holiday`. */
  summary: DataTable;
  /** What was assumed or left out, as sentences. */
  notes: string[];
}

/** Forecasts the days after the last whole one: of pickups by service, zone and hour, or of any table of counts. */
export async function forecast(from: CountSource, options?: ForecastOptions): Promise<Forecast> {
  const [source, { days = 7 }] = await openSource('forecast', from, options, { days: wholeFrom(1) });
  checkWhole('days', days, 1, MOST_DAYS_AHEAD);
  const results = await source.study({ days }, (group) => forecastGroup(source, group, days));
  const [{ key, series }] = results;
  const names = [...Object.keys({ ...key, ...series[0].key }), source.time, source.count, 'low', 'high'];
  const columns = names.map((): unknown[] => []);
  for (const { key, times, series } of results) {
    for (const own of series) {
      const labels = Object.values({ ...key, ...own.key });
      times.forEach((time, at) => {
        [...labels, time, ...own.steps[at]].forEach((cell, column) => columns[column].push(cell));
      });
    }
  }
  return {
    table: await dataTable(names, columns),
    total: await tableOf(results.flatMap(({ total }) => total)),
    summary: await tableOf(results.flatMap(({ daily }) => daily)),
    notes: notesOf(results),
  };
}

const rounded = (count: number) => Math.round(count * 1e4) / 1e4;

async function forecastGroup(source: Source, group: Group, days: number) {
  const { key, counts } = group;
  const { slots, firstDay } = counts;
  if (new Set(knownDays(counts).map(weekdayOf)).size < 7) throw tooFewDays(group, 'A forecast', 'a whole week');
  const setting = source.settingOf(group, days);
  const asked = Array.from({ length: days }, (_, lead) => ({ origin: counts.days, day: counts.days + lead }));
  const prediction = await predict(setting, asked, source.task);
  const { intervals, kinds } = prediction;

  const values = prediction.series.map((steps) => Array.from(steps, rounded));
  const times = values[0].map((_, at) => timeText(counts, counts.days * slots + at));
  const sums = times.map((_, at) => rounded(sum(values.map((steps) => steps[at]))));
  const cellsOf = (count: number, interval: Interval, lead: number) => {
    const [low, high] = interval(count, kinds[lead]);
    return { [source.count]: count, low, high };
  };
  return {
    key,
    times,
    series: values.map((steps, series) => ({
      key: group.series[series].key,
      steps: steps.map((count, at) => [count, ...intervals.series(count, kinds[Math.floor(at / slots)])]),
    })),
    total: sums.map((count, at) => ({
      ...key,
      [source.time]: times[at],
      ...cellsOf(count, intervals.whole, Math.floor(at / slots)),
    })),
    daily: asked.map(({ day }, lead) => ({
      ...key,
      day: dateOf(firstDay + day),
      ...cellsOf(rounded(sum(sums, lead * slots, (lead + 1) * slots)), intervals.day, lead),
      holiday: setting.calendar[day].holiday ?? null,
    })),
    notes: [...group.notes, ...historyNotes(setting, prediction), ...aheadNotes(source, setting, prediction)],
  };
}

export function historyNotes({ counts }: Setting, { history }: Prediction): string[] {
  const missing = counts.days - knownDays(counts).length;
  return [
    missing > 0 && `It takes ${plural(missing, 'day')} without records for a gap, not for days without demand.`,
    history < FEWEST_DAYS_FOR_TREES &&
      `With ${plural(history, 'day')} to learn from, it uses seasonal levels alone, and its intervals are rough. Holidays and weather need ${FEWEST_DAYS_FOR_TREES} days.`,
  ].filter((note) => note !== false);
}

function aheadNotes(source: Source, { counts, calendar }: Setting, { hasWeather, history }: Prediction): string[] {
  const known = hasWeather.filter(Boolean).length;
  const recorded = new Set(knownDays(counts));
  const unseen = calendar
    .slice(counts.days)
    .flatMap(({ holiday, closure, precedents }) =>
      holiday && closure >= 2 && !precedents.some(({ day }) => recorded.has(day)) ? holiday : [],
    );
  const assumed = 'the mean over all weathers is assumed';
  return [
    known > 0 && `It takes the weather given for ${plural(known, 'day')} as certain.`,
    known > 0 && known < hasWeather.length && `For the other days, ${assumed}.`,
    known === 0 &&
      `No weather is known for ${source.hasWeather ? 'these days, or for too few earlier ones' : 'these days'}, so ${assumed}.`,
    ...unseen.map(
      (name) =>
        history >= FEWEST_DAYS_FOR_TREES && `${name} has no precedent in the records, and is judged by other holidays.`,
    ),
  ].filter((note) => note !== false);
}
