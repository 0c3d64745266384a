/** The little that SQL engines spell differently. All other SQL is written once, in what they share. */
export interface Dialect {
  readonly name: string;
  /** Any text as a string literal. */
  text(value: string): string;
  /** Any text as the name of a column or view. */
  identifier(name: string): string;
  /** A relation over Parquet files of one schema, for use after FROM. Paths are not globs. */
  parquet(paths: readonly string[]): string;
  /** 1 for Monday to 7 for Sunday. */
  isoWeekday(timestamp: string): string;
  /** Whole seconds since 1970 of a wall-clock time, read as if it were UTC. */
  epochSeconds(timestamp: string): string;
  /** The text `2023-01`. */
  yearMonth(timestamp: string): string;
  /** The item at a place, from 0, which is worked out only once. Null for a null place, or one past the end. */
  pick(items: readonly string[], place: string): string;
  /** A type for a column that holds only these texts. Parquet stores it as any text, but it may be quicker to write. */
  oneOf(texts: readonly string[]): string;
}

/** A number as a float64 literal. A plain `1.25` would be a decimal. */
export function sqlNumber(value: number): string {
  if (!Number.isFinite(value)) throw new RangeError(`${value} can't be written in SQL.`);
  return `(${value.toExponential()})`;
}

/**
 * For a query that groups by the month of a time: the `keys` to group by, and the month's `firstDay` and `text`, which
 * are then worked out once for a group. Either takes longer for a row than most whole queries do.
 */
export function byMonth(dialect: Dialect, timestamp: string): { keys: string; firstDay: string; text: string } {
  const keys = `year(${timestamp}), month(${timestamp})`;
  const firstDay = `make_date(${keys}, 1)`;
  return { keys, firstDay, text: dialect.yearMonth(firstDay) };
}

/** A user's query in brackets. It may end in a semicolon or a comment. */
export function subquery(sql: string): string {
  return `(${sql.replace(/;\s*(--[^\n']*\s*)*$/, '')}\n)`;
}
