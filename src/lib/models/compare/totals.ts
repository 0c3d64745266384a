// Each group's total on each day, by SQL. Only these rows, two to a day, leave the engine.

import type { Engine } from '../../engine/engine.js';
import { wordsIn } from '../../trips/columns.js';
import { defineFixedTables } from '../../trips/fixed-tables.js';
import { sumOf } from '../../trips/groups.js';
import { RIDE_MINUTES } from '../../trips/measures.js';
import type { DayTotal, Totals } from './gaps.js';

export interface Question {
  at: string;
  treated: string;
  /** `true` for all the rest, and `false` for none. */
  control: string;
  measure: string;
  plain: boolean;
}

/** What a trip shares with those that it is set against. */
export type Match = 'route and hour' | 'route' | 'hour';

export interface Measured extends Totals {
  /** Null for a count, a table, a measure of whole days, and the plain design. */
  matchedOn: Match | null;
  /** Trips, or a table's rows. */
  rows: {
    /** Those of either group that the daily totals hold. */
    used: number;
    /** Those with no date or no measure, or with no like trip before the date. */
    leftOut: number;
    /** Those that met both conditions, and count as treated. */
    inBoth: number;
  };
}

/** Where the rows are. */
export interface Source {
  engine: Engine;
  /** The relations to count in and to measure in. */
  counted: string;
  measured: string;
  /** SQL for a row's date or time. */
  time: string;
  /** SQL for the trips that some rows stand for. */
  trips: string;
  isTrips: boolean;
}

const ROUTE = ['service', 'coalesce(pickup_zone_id, 0)', 'coalesce(dropoff_zone_id, 0)'];
const HOUR = ['pickup_hour', 'is_weekend'];
/** The finest that half of each group's earlier trips have is used. Later trips have no say, or new routes would get in. */
const MATCHES: [Match, string[]][] = [
  ['route and hour', [...ROUTE, ...HOUR]],
  ['route', ROUTE],
  ['hour', ['service', ...HOUR]],
];
const AGGREGATE = /\b(sum|avg|mean|count|count_if|min|max|median|mode|stddev\w*|\w*quantile\w*|\w*percentile\w*)\s*\(/i;

interface Summed {
  date: string | null;
  treated: boolean;
  value: number | null;
  base: number | null;
  trips: number | null;
  all_rows: number;
  /** Those with a measure. */
  known: number;
  used: number;
  in_both: number;
}

export async function dailyTotals(source: Source, question: Question): Promise<Measured> {
  await defineFixedTables(source.engine, [question.treated, question.control, question.measure].join('\n'));
  const measure = perTrip(question.measure);
  const isCount = /^(trips|count\(\s*(\*|1)?\s*\))$/i.test(measure);
  const isTimed = source.isTrips && wordsIn(measure).some((word) => word === 'duration_min' || word === 'speed_mph');
  // The line breaks end any comments in the user's SQL.
  const [treated, control] = [question.treated, question.control].map(
    (sql) => `CASE WHEN (${sql}\n) THEN true ELSE false END`,
  );
  const rows = `SELECT *, CAST(${source.time} AS DATE) AS compare_day, ${treated} AS compare_treated,
      ${question.control === 'true' ? 'false' : `${treated} AND ${control}`} AS compare_both
    FROM ${isCount ? source.counted : source.measured} AS trips WHERE ${treated} OR ${control}`;
  const sum = async (from: string, value: string, base: string, trips: string, used: string, known = used) =>
    source.engine.query<Summed>(
      `SELECT compare_day AS date, compare_treated AS treated, ${value} AS value, ${base} AS base, ${trips} AS trips,
        count(*) AS all_rows, ${known} AS known, ${used} AS used, count(CASE WHEN compare_both THEN 1 END) AS in_both
      FROM ${from} GROUP BY compare_day, compare_treated`,
    );
  const number = `CAST((${measure}\n) AS DOUBLE)`;
  const tripsOf = (sql: string) => (source.isTrips ? sql : 'NULL');
  if (isCount) return measured(await sum(`(${rows}) AS trips`, source.trips, '1', source.trips, 'count(*)'), true);
  if (AGGREGATE.test(measure.replace(/'[^']*'/g, ''))) {
    const over = (sql: string) =>
      sum(`(SELECT * FROM (${rows}) AS trips WHERE ${sql}) AS trips`, number, '1', tripsOf('count(*)'), 'count(*)');
    const untimed = isTimed ? await over(`NOT coalesce(${RIDE_MINUTES} > 0, false)`) : [];
    return measured([
      ...(await over(isTimed ? `${RIDE_MINUTES} > 0` : 'true')),
      ...untimed.map((row) => ({ ...row, used: 0 })),
    ]);
  }

  // NaN is greater than any number, to both engines.
  const amount = `CASE WHEN abs(${number}) < 1e300 ${isTimed ? `AND ${RIDE_MINUTES} > 0` : ''} THEN ${number} END`;
  const amounts = (keys: string[]) =>
    `(SELECT ${['compare_day, compare_treated, compare_both', ...keys.map((key, at) => `${key} AS key_${at}`)].join(', ')},
      ${amount} AS amount FROM (${rows}) AS trips)`;
  for (const [match, keys] of source.isTrips && !question.plain ? MATCHES : []) {
    const from = withExpected(amounts(keys), keys.length, question.at);
    const value = 'sum(CASE WHEN expected IS NOT NULL THEN amount END)';
    const sums = await sum(from, value, 'sum(expected)', 'count(expected)', 'count(expected)', 'count(amount)');
    if (keepsHalf(sums, question.at)) return { ...measured(sums), matchedOn: match };
  }
  return measured(
    await sum(`${amounts([])} AS own`, 'sum(amount)', 'count(amount)', tripsOf('count(amount)'), 'count(amount)'),
  );
}

/** `x` of `avg(x)`, which is what a measure of each trip means anyway. */
function perTrip(measure: string): string {
  const inner = /^(?:avg|mean)\s*\(([^]*)\)$/i.exec(measure)?.[1];
  let depth = 0;
  const isWhole = inner?.match(/[()]/g)?.every((bracket) => (depth += bracket === '(' ? 1 : -1) >= 0) ?? true;
  return inner !== undefined && isWhole ? inner : measure;
}

/**
 * Gives each trip the mean of its group's like trips before the date. A trip is left out of its own mean, or a rare
 * route would always be just as expected, and hide an earlier trend.
 */
function withExpected(amounts: string, keys: number, at: string): string {
  const names = ['compare_treated', ...Array.from({ length: keys }, (_, key) => `key_${key}`)];
  const isBefore = `compare_day < DATE '${at}'`;
  return `(SELECT own.*, CASE WHEN amount IS NULL THEN NULL WHEN ${isBefore} THEN (amounts - amount) / (size - 1) ELSE amounts / size END AS expected
    FROM ${amounts} AS own LEFT JOIN (
      SELECT ${names.join(', ')}, sum(amount) AS amounts, count(amount) AS size FROM ${amounts} AS own
      WHERE ${isBefore} GROUP BY ${names.join(', ')} HAVING count(amount) > 1
    ) AS alike ON ${names.map((name) => `own.${name} = alike.${name}`).join(' AND ')}) AS own`;
}

function keepsHalf(sums: readonly Summed[], at: string): boolean {
  return [true, false].every((treated) => {
    const before = sums.filter((row) => row.treated === treated && row.date !== null && row.date < at);
    return 2 * sumOf(before, ({ used }) => used) >= sumOf(before, ({ known }) => known);
  });
}

function measured(sums: readonly Summed[], isCount = false): Measured {
  const kept = sums.filter(
    (row): row is Summed & DayTotal => row.date !== null && row.used > 0 && Number.isFinite(row.value),
  );
  const used = sumOf(kept, (row) => row.used);
  return {
    days: kept.map(({ date, treated, value, base, trips }) => ({ date, treated, value, base, trips })),
    isCount,
    matchedOn: null,
    rows: { used, leftOut: sumOf(sums, (row) => row.all_rows) - used, inBoth: sumOf(sums, (row) => row.in_both) },
  };
}
