// Any table of counts: a column of times, one of counts, and any that tell series apart.
import { dateOf } from '../../core/days.js';
import { checkName } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { count as written, listOf, plural } from '../../core/format.js';
import type { Row, Value } from '../../engine/engine.js';
import { groupsOf, ranked } from '../../trips/groups.js';
import { type Counts, quantile } from './counts.js';
import { withGaps } from './gaps.js';
import { type Group, MOST_DAYS } from './group.js';

export interface CountColumns {
  /** Wall-clock times or dates, as `2023-01-31 17:00`. Default: the finest such column. */
  time: string;
  /** Default: the column called trips, pickups, count or value, or else the only one of numbers that is no series. */
  count: string;
  /** The columns that tell series apart. Default: as many others as it takes, text first. */
  series: string | readonly string[];
}

const DAY = 86_400;
const SHORTEST_STEP = 300;
const MOST_CELLS = 30_000_000;
const TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?)(?:\.\d+)?(?:Z|[+-]\d\d(?::?\d\d)?)?)?$/;

/** Seconds since 1970 of the time as it is written, whatever its offset. NaN if it is none. */
function secondsOf(value: Value | undefined): number {
  const [, date = '', time = '00:00'] = TIME.exec(String(value)) ?? [];
  const seconds = Date.parse(`${date}T${time}Z`) / 1000;
  return date !== '' && seconds >= 0 && dateOf(Math.floor(seconds / DAY)) === date ? seconds : NaN;
}

const commonFactor = (a: number, b: number): number => (b === 0 ? a : commonFactor(b, a % b));

/** The first of these columns that between them tell a time's rows apart. The rest are other measures. */
function seriesOf(rows: readonly Partial<Row>[], time: string, names: readonly string[]): string[] {
  const distinct = (columns: string[]) => new Set(rows.map((row) => columns.map((name) => row[name]).join('\t'))).size;
  const series: string[] = [];
  let found = distinct([time]);
  // The hour before the clocks go back may come twice in one series.
  for (const name of names) {
    const more = found < 0.999 * rows.length ? distinct([time, ...series, name]) : found;
    if (more > found) series.push(name);
    found = more;
  }
  return series;
}

export function columnsOf(rows: readonly Partial<Row>[], given: Partial<CountColumns>) {
  const names = [...new Set(rows.slice(0, 1000).flatMap((row) => Object.keys(row)))];
  const firstOf = (name: string) => rows.find((row) => row[name] != null)?.[name];
  const choose = (option: 'time' | 'count', guess: string | undefined, kind: string) => {
    const name = given[option] ?? guess;
    if (name !== undefined) return checkName('column', name, names);
    throw new InputError(
      `None of the columns ${listOf(names)} holds ${kind}.`,
      `Add one, or name it with \`${option}\`.`,
    );
  };
  const variety = (name: string) => new Set(rows.map((row) => row[name])).size;
  const time = choose(
    'time',
    ranked(
      names.filter((name) => secondsOf(firstOf(name)) >= 0),
      variety,
    ).at(0),
    'times such as 2023-01-31 17:00',
  );
  const named =
    given.series === undefined ? undefined : [given.series].flat().map((name) => checkName('column', name, names));
  const numeric = names.filter((name) => typeof firstOf(name) === 'number' && !named?.includes(name));
  const onlyCount = () => {
    // Numbers that tell series apart vary less than counts do.
    const labels = [
      ...names.filter((name) => name !== time && !numeric.includes(name)),
      ...ranked(numeric, variety).slice(1).reverse(),
    ];
    const taken = named ?? seriesOf(rows, time, labels);
    const left = numeric.filter((name) => !taken.includes(name));
    if (left.length < 2) return left.at(0);
    throw new InputError(`The counts could be in ${listOf(left, 'or')}.`, 'Name one with `count`.');
  };
  const count = choose(
    'count',
    given.count ?? numeric.find((name) => /^(trips|pickups|count|value)$/i.test(name)) ?? onlyCount(),
    'numbers',
  );
  const others = names.filter((name) => name !== time && name !== count);
  const series =
    named ??
    seriesOf(rows, time, [
      ...others.filter((name) => !numeric.includes(name)),
      ...others.filter((name) => numeric.includes(name)),
    ]);
  const all = [time, count, ...series, 'low', 'high'];
  const twice = all.find((name, at) => all.indexOf(name) < at);
  if (twice !== undefined) {
    throw new InputError(
      `The column ${twice} would be in the result twice.`,
      'Rename it, or name `time`, `count` and `series`.',
    );
  }
  return { time, count, series };
}

/** A missing row is a zero, unless it lies in a gap of all series. A null count is not known. */
export function groupOfTable(rows: readonly Partial<Row>[], columns: ReturnType<typeof columnsOf>): Group {
  const cells = rows.map((row, at) => {
    const [seconds, count] = [secondsOf(row[columns.time]), row[columns.count] ?? NaN];
    const fault = (name: string, remedy: string) =>
      new InputError(`Row ${at + 1} has ${JSON.stringify(row[name] ?? null)} for ${name}.`, remedy);
    if (Number.isNaN(seconds)) throw fault(columns.time, 'Write times as 2023-01-31 17:00, or dates as 2023-01-31.');
    if (typeof count !== 'number' || count < 0) throw fault(columns.count, 'Give a count of 0 or more, or null.');
    return { seconds, count, key: JSON.stringify(columns.series.map((name) => row[name] ?? null)) };
  });
  const times = Float64Array.from(new Set(cells.map(({ seconds }) => seconds))).sort();
  const step = times.reduce((found, seconds) => commonFactor(found, seconds % DAY), DAY);
  const apart = quantile(
    times.subarray(1).map((seconds, at) => seconds - times[at]),
    0.25,
  );
  if (step < SHORTEST_STEP || apart > 7 * DAY) {
    const problem = `The times in ${columns.time} are not in even steps of five minutes to a day.`;
    throw new InputError(problem, "Count by the hour or the day first, as with date_trunc('hour', …).");
  }
  const [start, end] = [Math.floor(times[0] / DAY), Math.floor(times[times.length - 1] / DAY) + 1];
  const firstDay = Math.max(start, end - MOST_DAYS);
  const [days, slots] = [end - firstDay, DAY / step];
  const recent = cells.filter(({ seconds }) => seconds >= firstDay * DAY);
  const groups = groupsOf(recent, ({ key }) => key).sort(([a], [b]) =>
    a.key.localeCompare(b.key, 'en', { numeric: true }),
  );
  if (groups.length * days * slots > MOST_CELLS) {
    const problem = `There are ${written(groups.length)} series by ${listOf(columns.series)}, which is too many.`;
    throw new InputError(
      problem,
      `Check that the times are in ${columns.time} and the counts in ${columns.count}, or name the right \`time\`, \`count\` and \`series\`.`,
    );
  }

  const counts: Counts = { firstDay, days, slots, series: groups.map(() => new Float32Array(days * slots)) };
  const lastSeries = new Int32Array(days * slots).fill(-1);
  let merged = 0;
  groups.forEach((own, series) => {
    for (const { seconds, count } of own) {
      const at = seconds / step - firstDay * slots;
      counts.series[series][at] += count;
      if (lastSeries[at] === series) merged++;
      lastSeries[at] = series;
    }
  });
  const notes = [
    merged > 0 && `It adds ${plural(merged, 'row')} to another of the same time and series.`,
    firstDay > start && `It leaves out ${plural(cells.length - recent.length, 'row')} before ${dateOf(firstDay)}.`,
  ];
  return {
    key: {},
    counts: withGaps(counts, (at) => lastSeries[at] >= 0),
    series: groups.map(([{ key }]) => {
      const values = JSON.parse(key) as Value[];
      return { key: Object.fromEntries(columns.series.map((name, at) => [name, values[at]])), name: values.join(', ') };
    }),
    notes: notes.filter((note) => note !== false),
  };
}
