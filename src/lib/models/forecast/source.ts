// What `forecast`, `backtest` and `unusualDays` take: trips, or any table of counts.
import { dateOf } from '../../core/days.js';
import { InputError, LacksData } from '../../core/errors.js';
import { checkedOptions, FLAG, kind, type Kind, type Kinds, oneOf, textOf, wrongArgument } from '../../core/kinds.js';
import { type TaskOptions, warn } from '../../core/progress.js';
import type { Row } from '../../engine/engine.js';
import { mergeWeather } from '../../lake/context/weather/merge.js';
import { readWeather } from '../../lake/context/weather/read-weather.js';
import { WEATHER_UNITS, type WeatherUnits } from '../../lake/options.js';
import type { Selection } from '../../lake/workspace.js';
import type { KernelOptions } from '../../ml/kernels/options.js';
import { DAY_VALUES, HOUR_VALUES, type Weather } from '../../tlc/weather/weather.js';
import { dataTable, type DataTable } from '../../trips/data-table.js';
import { readJoined } from '../../trips/join/read-joined.js';
import { rowsOf } from '../../trips/steps.js';
import { kernelOptions } from '../kernel-options.js';
import { calendarOf } from './calendar.js';
import type { Setting } from './features.js';
import type { Group } from './group.js';
import { columnsOf, type CountColumns, groupOfTable } from './of-table.js';
import { daysThatFit, groupsOfTrips } from './of-trips.js';
import { weatherOf } from './weather.js';

/** Rows, an Arquero table, or the path of a CSV or Parquet file. */
type Table = string | readonly object[] | { objects(): unknown };

export type CountSource = Selection | Table;

export interface CountOptions extends Partial<CountColumns>, KernelOptions {
  /** A file that `--weather` takes, a table as `trips.weather()` gives it, or `false` for none. Default: the trips' own. */
  weather?: Table | false;
  /** Those of a weather file that doesn't tell its own. */
  weatherUnits?: WeatherUnits;
  /** `false` for counts that keep neither New York's holidays nor its changes of the clock. */
  newYork?: boolean;
}

const isTable = (value: unknown): value is Table =>
  typeof value === 'string' || Array.isArray(value) || (value instanceof Object && 'objects' in value);

const COLUMN = textOf('the name of a column');
const KINDS: Kinds<Omit<CountOptions, keyof KernelOptions>> = {
  time: COLUMN,
  count: COLUMN,
  series: kind('the name of a column, or a list of them', (value) => [value].flat().every(COLUMN.accepts)),
  weather: kind('a table of weather, or false', (value) => value === false || isTable(value)),
  weatherUnits: oneOf(WEATHER_UNITS),
  newYork: FLAG,
};

export interface Source {
  /** What to call the columns of times and counts in a result. */
  time: string;
  count: string;
  /** Whether any weather was given. */
  hasWeather: boolean;
  task: KernelOptions;
  /** A group with its calendar and weather, which run on for `ahead` days. */
  settingOf(group: Group, ahead?: number): Setting;
  /** Studies each group, or reads the result from the cache. One that lacks the data is passed over, unless all do. */
  study<Result>(settings: object, ofGroup: (group: Group) => Result | Promise<Result>): Promise<Result[]>;
}

async function rowsIn(table: Table, task: TaskOptions): Promise<Row[]> {
  if (typeof table !== 'string') return rowsOf(table);
  const { columns, rows } = (await readJoined({ kind: 'join', source: table, on: '' }, task)).table;
  return rowsOf(rows.map((cells) => Object.fromEntries(columns.map(({ name }, at) => [name, cells[at]]))));
}

async function weatherIn(table: Table, task: TaskOptions, units?: WeatherUnits): Promise<Weather> {
  if (typeof table === 'string') return mergeWeather([await readWeather(table, task, units)]);
  const rows: Partial<Row>[] = rowsOf(table);
  if (!rows.some((row) => /^\d{4}-\d\d-\d\d/.test(String(row.day)) && typeof row.rain_mm === 'number')) {
    throw new InputError(
      'The weather has no row with a day and its rain_mm.',
      'Give it those, and snow_mm and high_c if known.',
    );
  }
  const numbers = <Name extends string>(row: Partial<Row>, names: readonly Name[]) =>
    Object.fromEntries(names.map((name) => [name, typeof row[name] === 'number' ? row[name] : null])) as Record<
      Name,
      number | null
    >;
  return {
    days: rows.map((row) => ({ day: String(row.day).slice(0, 10), ...numbers(row, DAY_VALUES) })),
    hours: rows.flatMap((row) =>
      row.hour ? { hour: String(row.hour).replace('T', ' '), ...numbers(row, HOUR_VALUES) } : [],
    ),
  };
}

/** Checks a public function's arguments. @param own The kinds of its own options. */
export async function openSource<Options extends CountOptions>(
  what: string,
  from: CountSource,
  given: Options | undefined,
  own: Record<string, Kind>,
): Promise<[Source, Options]> {
  const options = checkedOptions(what, given, { ...KINDS, ...own });
  const { newYork = true, signal, onProgress, threads } = options;
  if (!isTable(from) && !(from instanceof Object && 'resolve' in from)) {
    throw wrongArgument(what, 'the first argument', from, 'trips, or a table of counts');
  }
  const workspace = isTable(from) ? undefined : await from.resolve();
  if (workspace && (options.time ?? options.count ?? options.series) !== undefined) {
    throw new InputError(
      'Trips are counted by service, zone and hour.',
      `To name other columns, give ${what} a table from trips.sql().`,
    );
  }
  const usual = workspace && kernelOptions(workspace);
  const task = {
    signal: signal ?? usual?.signal,
    onProgress: onProgress ?? usual?.onProgress,
    threads: threads ?? usual?.threads,
  };
  const rows = isTable(from) ? await rowsIn(from, task) : [];
  const columns = workspace ? { time: 'pickup_at', count: 'trips', series: [] } : columnsOf(rows, options);
  const named = options.weather && (await weatherIn(options.weather, task, options.weatherUnits));
  const weather = (named ?? workspace?.context.weather) || { days: [], hours: [] };

  const study: Source['study'] = async (settings, ofGroup) => {
    const compute = async () => {
      const [results, lacks] = [[] as Awaited<ReturnType<typeof ofGroup>>[], [] as LacksData[]];
      for (const group of workspace ? await groupsOfTrips(workspace) : [groupOfTable(rows, columns)]) {
        try {
          results.push(await ofGroup(group));
        } catch (error) {
          if (!(error instanceof LacksData)) throw error;
          lacks.push(error);
        }
      }
      if (results.length === 0) throw lacks[0];
      return { results, problems: lacks.map(({ problem }) => problem) };
    };
    const key = workspace && [settings, newYork, named ?? workspace.context.fingerprint, daysThatFit(workspace)];
    const { results, problems } = await (workspace ? workspace.cached(what, key, compute) : compute());
    for (const problem of problems) warn(task, problem);
    return results;
  };
  const settingOf = ({ counts }: Group, ahead = 0) => ({
    counts,
    calendar: calendarOf(counts.firstDay, counts.days + ahead, newYork),
    weather: weatherOf(weather, counts, counts.days + ahead),
  });
  return [
    { time: columns.time, count: columns.count, hasWeather: weather.days.length > 0, task, settingOf, study },
    options,
  ];
}

/** The error for a group with too few days. @param need Ends the sentence: "a week". */
export function tooFewDays({ key, counts }: Group, what: string, need: string): LacksData {
  const of = 'service' in key ? `${String(key.service)} trips` : 'counts';
  const end = counts.days > 0 ? `, and those that end on ${dateOf(counts.firstDay + counts.days - 1)} are too few` : '';
  return new LacksData(`${what} needs ${of} over ${need}${end}.`, 'Give a longer period.');
}

export function tableOf(rows: readonly Row[], names = Object.keys(rows[0])): Promise<DataTable> {
  return dataTable(
    names,
    names.map((name) => rows.map((row) => row[name])),
  );
}

/** The notes of all groups. One that doesn't hold for all says whose it is. */
export function notesOf(results: readonly { key: Row; notes: string[] }[]): string[] {
  const isShared = (note: string) => results.every(({ notes }) => notes.includes(note));
  const all = results.flatMap(({ key, notes }) =>
    notes.map((note) => (isShared(note) ? note : `${Object.values(key).join()}: ${note}`)),
  );
  return [...new Set(all)];
}
