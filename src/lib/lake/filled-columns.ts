import { duckDbPath } from '../engine/duckdb-dialect.js';
import type { Engine } from '../engine/engine.js';
import { SILVER_SCHEMA, type SilverColumn } from './silver-schema.js';

/** The columns that hold any value in a file of silver, by name. DuckDB need only read the footer. */
export async function filledColumns(engine: Engine, path: string): Promise<SilverColumn[]> {
  if (engine.dialect.name === 'duckdb') {
    const rows = await engine.query<{ name: SilverColumn }>(
      `SELECT path_in_schema AS name FROM parquet_metadata(${duckDbPath(path)})
        GROUP BY name HAVING sum(num_values) > sum(coalesce(stats_null_count, 0)) ORDER BY name`,
    );
    return rows.map(({ name }) => name);
  }
  const names = (Object.keys(SILVER_SCHEMA) as SilverColumn[]).sort();
  const [counts] = await engine.query<Record<SilverColumn, number>>(
    `SELECT ${names.map((name) => `count(${name}) AS ${name}`).join(', ')} FROM ${engine.dialect.parquet([path])}`,
  );
  return names.filter((name) => counts[name] > 0);
}
