import type { ConstantColumn, Engine } from '../../engine/engine.js';
import type { MatchedColumns } from '../../tlc/columns.js';
import type { DateOrder, DecimalMark } from '../options.js';
import type { Source } from './find-sources.js';
import type { RawTable } from './raw-table.js';

/** How a file writes its dates and numbers. */
export interface TextStyle {
  dateOrder: DateOrder | undefined;
  decimal: DecimalMark;
}

/** The SQL that only reading needs, and that engines spell differently. */
export interface ReadingSql {
  /** Holds if a regular expression is found in a text. */
  matches(text: string, pattern: string): string;
  /** A row for each of some values. */
  eachOf(values: readonly string[]): string;
  /** The time that a text of this format gives, or null. The format is in strftime's letters. */
  parseTime(text: string, format: string): string;
  /** A text in Unicode's composed form, where the engine can. */
  composed(text: string): string;
  /** Holds if a DOUBLE is plus or minus infinity. */
  isInfinite(number: string): string;
  /** A DOUBLE, or null if it is infinite or NaN. */
  finite(number: string): string;
}

/** SQL for a number and a time in any spelling, by way of JavaScript. */
export interface Fallbacks {
  number(text: string): string;
  time(text: string): string;
}

/** SQL functions that give a zone's ID, from longitude and latitude or from its name. */
export interface ZoneFunctions {
  zoneAt?: string;
  zoneNamed?: string;
}

/** How an engine gets at source files. What their cells mean is the same for all. */
export interface FileAccess {
  readonly engine: Engine;
  readonly sql: ReadingSql;
  /** Runs `work` with the engine set up for source files. */
  reading<Result>(work: () => Promise<Result>): Promise<Result>;
  /** Lends a source as a table, and blames the source for what goes wrong. */
  withTable<Result>(
    source: Source,
    limit: number | undefined,
    use: (table: RawTable) => Promise<Result>,
  ): Promise<Result>;
  fallbacks(style: TextStyle): Promise<Fallbacks | undefined>;
  zoneFunctions(source: Source, columns: MatchedColumns): Promise<ZoneFunctions>;
  /** A query of a table and of `other_columns`: one or more of its columns, as JSON text. */
  withOthers(table: RawTable, positions: readonly number[]): Promise<string>;
  /** Writes bronze, and gives the number of rows. */
  write(sql: string, path: string, from: Reading, constants: readonly ConstantColumn[]): Promise<number>;
}

/** A source that is being read. */
export interface Reading extends MatchedColumns {
  source: Source;
  table: RawTable;
  style: TextStyle;
}
