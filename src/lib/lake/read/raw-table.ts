/** A source file as a relation, before its cells are understood. */
export interface RawTable {
  format: string;
  /** The file's own names, with their types as DuckDB names them. The relation calls them `c0`, `c1` and so on. */
  columns: { name: string; type: string }[];
  /** A query of the columns, `source_row`, and `bad_line`: what is wrong with the row as a whole, or null. Its times are New York's wall clock. */
  sql: string;
  /** True if its row groups are too large to hold in memory, so that its rows must pass in any order. */
  largeGroups: boolean;
  synthetic: boolean;
  warnings: string[];
}

/** A table of a format whose cells are all text. */
export function textTable(format: string, names: readonly string[], sql: string, warnings: string[] = []): RawTable {
  const columns = names.map((name) => ({ name, type: 'VARCHAR' }));
  return { format, columns, sql, largeGroups: false, synthetic: false, warnings };
}
