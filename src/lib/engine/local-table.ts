import type { Dialect } from './dialect.js';
import type { LocalTable } from './engine.js';

/** A query that gives their names and types to the cells of a table, which `from` holds as text in `c0`, `c1` and so on. */
export function typedCells(dialect: Dialect, { columns }: LocalTable, from: string): string {
  const select = columns.map(({ name, type }, at) => `CAST(c${at} AS ${type}) AS ${dialect.identifier(name)}`);
  return `SELECT ${select.join(', ')} FROM ${dialect.identifier(from)}`;
}
