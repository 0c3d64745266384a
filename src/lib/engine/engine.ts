import type { Dialect } from './dialect.js';

/** A cell of a result. Integers and decimals are numbers; dates and times are text, as `2023-01-31 17:05:00`. */
export type Value = string | number | boolean | null;

export type Row = Record<string, Value>;

/** Numeric columns of one length, in shared memory. A null is NaN. */
export interface Columns<Name extends string = string> {
  rows: number;
  columns: Record<Name, Float32Array>;
}

export interface ColumnRequest<Name extends string> {
  /** A numeric or boolean SQL expression for each column. */
  select: Record<Name, string>;
  /** A view's name, or a query in brackets. */
  from: string;
  where?: string;
  /** Without it, the order of rows is the engine's. DuckDB keeps that of the files. */
  orderBy?: string;
  /** In place of `orderBy`: the order may differ from run to run, which is quicker for a sample. */
  anyOrder?: boolean;
  /** How many rows there are, if they have been counted already. */
  rows?: number;
}

/** Some rows of a result. They are decoded only if asked for. */
export interface Batch {
  names: string[];
  length: number;
  rows(): Value[][];
}

/** A small table to hand to an engine. Dates and times are text, as in a result. */
export interface LocalTable {
  columns: { name: string; type: 'BIGINT' | 'DOUBLE' | 'BOOLEAN' | 'DATE' | 'TIMESTAMP' | 'STRING' }[];
  rows: Value[][];
}

/** A column of a result that is known to hold one text in every row, or only nulls. */
export interface ConstantColumn {
  name: string;
  /** Its place among the result's columns. */
  at: number;
  type: 'INTEGER' | 'DOUBLE' | 'BOOLEAN' | 'TIMESTAMP' | 'STRING';
  value: string | null;
}

export interface WriteOptions {
  /** An engine may take these on trust, to save time. */
  constants?: readonly ConstantColumn[];
}

/** What taxilab asks of a SQL engine. Whole-data work stays inside it; only small results and columns come out. */
export interface Engine {
  readonly dialect: Dialect;
  /** Runs SQL whose result is small. */
  query<Result = Row>(sql: string): Promise<Result[]>;
  /** Streams a result of any size, in at least one batch. `take` must not use the engine. */
  scan(sql: string, take: (batch: Batch) => void | Promise<void>): Promise<void>;
  /** Streams numeric columns into typed arrays, with no object per row. */
  columns<Name extends string>(request: ColumnRequest<Name>): Promise<Columns<Name>>;
  /** Names a query, replacing any view of that name, until the engine is closed. */
  defineView(name: string, sql: string): Promise<void>;
  /** Names some rows, as `defineView` names a query. */
  defineTable(name: string, table: LocalTable): Promise<void>;
  /** Writes a query's result as one Parquet file, and returns the number of rows. */
  writeParquet(sql: string, path: string, options?: WriteOptions): Promise<number>;
  /** Runs `work`, whose writes will keep every thread busy among them, with each of those on a single thread. */
  unshared?<Result>(work: () => Promise<Result>): Promise<Result>;
  close(): Promise<void>;
}
