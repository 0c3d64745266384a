// The records of 2010-2013 that were got by a freedom-of-information request come as pairs of files: `trip_data` has the
// times, distances and places, and `trip_fare` the money. Read apart, each trip would count twice.

import { plural } from '../core/format.js';
import type { Dialect } from '../engine/dialect.js';
import type { Engine } from '../engine/engine.js';
import { nameKey } from '../tlc/columns.js';
import { BRONZE_COLUMNS, BRONZE_FIELDS, type BronzeField } from './bronze-schema.js';
import type { Bronze } from './build-bronze.js';
import type { BuildFiles } from './build-files.js';
import type { FileFacts } from './intake.js';
import { survey } from './read/survey.js';

const has = ({ fields }: FileFacts, ...any: BronzeField[]) => any.some((field) => fields.includes(field));
const isRoutes = (file: FileFacts) => has(file, 'pickup_at') && !has(file, 'fare', 'total');
const isFares = (file: FileFacts) =>
  has(file, 'pickup_at') && has(file, 'fare', 'total') && !has(file, 'distance_miles');

/**
 * Joins each file of trips without money to the file with their money. The first gets the whole rows, and the second
 * keeps only those that found no other half, for the rules to reject and count.
 */
export async function joinHalves(engine: Engine, buildFiles: BuildFiles, all: readonly Bronze[]): Promise<Bronze[]> {
  const joined = new Map<Bronze, Bronze>();
  for (const routes of all.filter(({ facts }) => isRoutes(facts))) {
    const rivals = all.filter((each) => !joined.has(each) && isFares(each.facts));
    const overlap = ({ facts }: Bronze) => rowsInSameMonths(routes.facts, facts);
    for (const fares of rivals.sort((a, b) => overlap(b) - overlap(a))) {
      const fewer = Math.min(routes.facts.rows, fares.facts.rows);
      if (2 * overlap(fares) <= fewer) continue;
      const pair = await tryJoin(engine, buildFiles, routes, fares);
      if (!pair) continue;
      joined.set(routes, pair[0]).set(fares, pair[1]);
      break;
    }
  }
  return all.map((each) => joined.get(each) ?? each);
}

function rowsInSameMonths(a: FileFacts, b: FileFacts): number {
  const others = new Map(Object.entries(b.months));
  return Object.entries(a.months).reduce((sum, [month, rows]) => sum + Math.min(rows, others.get(month) ?? 0), 0);
}

async function tryJoin(engine: Engine, buildFiles: BuildFiles, routes: Bronze, fares: Bronze) {
  const [a, b] = [routes.facts, fares.facts];
  const isIn = (file: FileFacts) => (name: string) => file.unknownColumns.some((own) => nameKey(own) === nameKey(name));
  const ids = a.unknownColumns.filter(isIn(b));
  const shared = (['vendor', 'dropoff_at'] as const).filter((field) => has(a, field) && has(b, field));
  const [left, right] = await Promise.all(
    [routes, fares].map(async ({ facts, stored }) => {
      const own = ids.flatMap((id) => facts.unknownColumns.find((name) => nameKey(name) === nameKey(id)) ?? []);
      return `(${keyedRows(engine.dialect, await buildFiles.pathOf(stored), shared, own)})`;
    }),
  );
  const on = 'a.pickup_at = b.pickup_at AND a.trip_key = b.trip_key AND a.turn = b.turn';
  const [{ matched }] = await engine.query<{ matched: number }>(
    `SELECT count(*) AS matched FROM ${left} AS a JOIN ${right} AS b ON ${on}`,
  );
  // Without a column such as the medallion, other trips of a busy month would match by the second.
  if (ids.length > 0 ? 2 * matched <= Math.min(a.rows, b.rows) : matched < 0.95 * Math.max(a.rows, b.rows))
    return undefined;

  const merged = BRONZE_COLUMNS.map((name) => {
    if (name !== 'other_columns' || b.unknownColumns.every(isIn(a))) return `coalesce(a.${name}, b.${name}) AS ${name}`;
    const both = "left(a.other_columns, length(a.other_columns) - 1) || ',' || substring(b.other_columns, 2)";
    return `coalesce(${both}, a.other_columns, b.other_columns) AS other_columns`;
  });
  const whole = `SELECT ${merged.join(', ')} FROM ${left} AS a LEFT JOIN ${right} AS b ON ${on}`;
  const rest = `SELECT ${BRONZE_COLUMNS.map((name) => `b.${name}`).join(', ')}
    FROM ${right} AS b LEFT JOIN ${left} AS a ON ${on} WHERE a.source_row IS NULL`;
  const fields = BRONZE_FIELDS.filter((field) => has(a, field) || has(b, field));
  const rewrite = async (half: Bronze, other: Bronze, sql: string, rows: number): Promise<Bronze> => {
    const file = buildFiles.fileName('bronze', half.facts.name, [half.stored.file, other.stored.file]);
    const stored = buildFiles.existing(file) ?? (await buildFiles.add(file, (path) => engine.writeParquet(sql, path)));
    const { months } = await survey(engine, await buildFiles.pathOf(stored));
    return { ...half, stored, facts: { ...half.facts, rows, months, fields, joinedWith: other.facts.name } };
  };
  const pair = [await rewrite(routes, fares, whole, a.rows), await rewrite(fares, routes, rest, b.rows - matched)];
  const alone = a.rows + b.rows - 2 * matched;
  const unmatched = alone > 0 ? `; there is no other half for ${plural(alone, 'row')}` : '';
  pair[0].facts.warnings = [
    ...a.warnings,
    `${b.name} has the fares of the same trips, and is joined to it${unmatched}.`,
  ];
  return pair;
}

/** Rows with their `trip_key`, and their `turn` among those that have the same key and pickup time. */
function keyedRows(dialect: Dialect, path: string, fields: readonly string[], others: readonly string[]): string {
  const cellOf = (name: string) => {
    const label = JSON.stringify(name).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
    return `trim(regexp_extract(other_columns, ${dialect.text(`[{,]${label}:"?([^",}]*)`)}, 1))`;
  };
  const parts = [...fields.map((field) => `CAST(${field} AS STRING)`), ...others.map(cellOf), "''"];
  return `SELECT *, row_number() OVER (PARTITION BY pickup_at, trip_key ORDER BY source_row) AS turn
    FROM (SELECT *, concat_ws('|', ${parts.join(', ')}) AS trip_key FROM ${dialect.parquet([path])})`;
}
