import type { Dialect } from './dialect.js';

/** A literal can't hold NUL, so that character is spliced in. */
function text(value: string): string {
  const parts = value.split('\0').map((part) => `'${part.replaceAll("'", "''")}'`);
  return parts.length === 1 ? parts[0] : `(${parts.join(' || chr(0) || ')})`;
}

/** DuckDB reads every path as a glob. A character class of one matches that character alone. */
export function duckDbPath(path: string): string {
  return text(path.replace(/[*?[]/g, '[$&]'));
}

export const duckDbDialect: Dialect = {
  name: 'duckdb',
  text,
  identifier: (name) => `"${name.replaceAll('"', '""')}"`,
  parquet: (paths) => `read_parquet([${paths.map(duckDbPath).join(', ')}], hive_partitioning = false)`,
  isoWeekday: (timestamp) => `isodow(${timestamp})`,
  epochSeconds: (timestamp) => `(epoch_us(${timestamp}) // 1000000)`,
  yearMonth: (timestamp) => `strftime(${timestamp}, '%Y-%m')`,
  pick: (items, place) => `list_extract([${items.join(', ')}], (${place}) + 1)`,
  oneOf: (texts) =>
    texts.length === 0 || texts.some((each) => each.includes('\0'))
      ? 'STRING'
      : `ENUM(${[...new Set(texts)].map(text).join(', ')})`,
};
