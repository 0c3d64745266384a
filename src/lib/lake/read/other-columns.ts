// Columns that taxilab doesn't know become one of JSON. DuckDB takes about 250 kB for each while it does so, whatever
// the number of rows, so those of a wide file are packed a few at a time.

import type { Dialect } from '../../engine/dialect.js';
import type { DuckDb } from '../../engine/duckdb.js';
import type { RawTable } from './raw-table.js';

export const MOST_AT_ONCE = 100;

/** The names and the cells of some columns in turn, as a JSON function takes them. */
export function namesAndCells(dialect: Dialect, { columns }: RawTable, positions: readonly number[]): string {
  // Engines write a time alike as text, but not as JSON.
  const cell = (at: number) => (columns[at].type === 'TIMESTAMP' ? `CAST(c${at} AS STRING)` : `c${at}`);
  return positions.map((at) => `${dialect.text(columns[at].name)}, ${cell(at)}`).join(', ');
}

/** A query of the table and its `other_columns`. Working files may be written at paths that begin with `stem`. */
export async function packOnDuckDb(engine: DuckDb, table: RawTable, positions: readonly number[], stem: string) {
  const { dialect } = engine;
  const json = (some: readonly number[]) => `json_object(${namesAndCells(dialect, table, some)})::VARCHAR`;
  if (positions.length <= MOST_AT_ONCE) return `SELECT *, ${json(positions)} AS other_columns FROM (${table.sql})`;
  const pieces: string[] = [];
  for (let at = 0; at < positions.length; at += MOST_AT_ONCE) {
    const members = `SELECT (${json(positions.slice(at, at + MOST_AT_ONCE))})[2:-2] AS piece_${pieces.length}`;
    await engine.writeParquet(`${members} FROM (${table.sql})`, `${stem}-${at}`, { anyOrder: false, longRows: true });
    pieces.push(dialect.parquet([`${stem}-${at}`]));
  }
  return `SELECT *, '{' || concat_ws(',', ${pieces.map((_, at) => `piece_${at}`).join(', ')}) || '}' AS other_columns
    FROM (${table.sql}) POSITIONAL JOIN (FROM ${pieces.join(' POSITIONAL JOIN ')})`;
}
