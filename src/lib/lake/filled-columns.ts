import { duckDbPath } from '../engine/duckdb-dialect.js';
import type { Engine } from '../engine/engine.js';
import { SILVER_SCHEMA, type SilverColumn } from './silver-schema.js';

/** The columns that hold any value in a file of silver, by name. */
export async function filledColumns(engine: Engine, path: string): Promise<SilverColumn[]> {
  const names = (Object.keys(SILVER_SCHEMA) as SilverColumn[]).sort();
  const counts = await valueCounts(engine, path, names);
  return names.filter((name) => counts(name) > 0);
}

/** The number of values in each of some columns of a file that taxilab wrote. DuckDB need only read the footer. */
export async function valueCounts<Name extends string>(
  engine: Engine,
  path: string,
  names: readonly Name[],
): Promise<(name: Name) => number> {
  if (engine.dialect.name === 'duckdb') {
    const rows = await engine.query<{ name: string; filled: number }>(
      `SELECT path_in_schema AS name, sum(num_values - coalesce(stats_null_count, 0)) AS filled
        FROM parquet_metadata(${duckDbPath(path)}) GROUP BY name`,
    );
    return (name) => rows.find((row) => row.name === name)?.filled ?? 0;
  }
  const [counts] = await engine.query<Record<Name, number>>(
    `SELECT ${names.map((name) => `count(${name}) AS ${name}`).join(', ')} FROM ${engine.dialect.parquet([path])}`,
  );
  return (name) => counts[name];
}
