import type { DuckDBConnection, DuckDBInstance, DuckDBValue } from '@duckdb/node-api';
import { InputError } from '../core/errors.js';
import { subquery } from './dialect.js';
import { readFloats } from './duckdb-columns.js';
import { duckDbDialect } from './duckdb-dialect.js';
import { scalarFunction, type RowFunction } from './duckdb-function.js';
import { duckDbApi } from './duckdb-modules.js';
import type { ColumnRequest, Columns, Engine, Row, Value, Batch, LocalTable, WriteOptions } from './engine.js';
import { typedCells } from './local-table.js';
import { addConstants } from './parquet/add-constants.js';

export interface DuckDbOptions {
  /** Default: one for each core. */
  threads?: number;
  /** Past this many bytes DuckDB spills to `spillFolder`. Default: DuckDB's own, 80% of the machine. */
  memoryBytes?: number;
  /** Default: no spilling, so that nothing is written to the current folder. */
  spillFolder?: string;
  /** Interrupts the running query. It is read anew for each query. */
  signal?: AbortSignal;
  /** Called when a query fails. It may throw an error that tells the cause better. */
  explain?: () => Promise<void>;
}

/** The engine that reads source files. It can also call back into JavaScript. */
export interface DuckDb extends Engine {
  /** Makes `compute` callable from SQL, and returns the name to call it by. A null argument gives null. */
  defineFunction(compute: RowFunction): Promise<string>;
  writeParquet(sql: string, path: string, options?: DuckDbWriteOptions): Promise<number>;
}

interface DuckDbWriteOptions extends WriteOptions {
  /** To keep the order of rows, DuckDB holds whole row groups of its input in memory. This spares that. */
  anyOrder?: boolean;
  /** Keeps the row groups of the output small. */
  longRows?: boolean;
}

/** Times and hashes never repeat enough for a dictionary, so it is given up early; nothing looks single values up. */
const PARQUET_OPTIONS = 'DICTIONARY_SIZE_LIMIT 8192, WRITE_BLOOM_FILTER false';

/** Starts an in-memory DuckDB. Its native module loads here, not when this file is imported. */
export async function openDuckDb(options: DuckDbOptions = {}): Promise<DuckDb> {
  const { DuckDBInstance } = duckDbApi();
  const instance = await DuckDBInstance.create(':memory:', {
    autoinstall_known_extensions: 'false',
    enable_external_file_cache: 'false',
    temp_directory: options.spillFolder ?? '',
    ...(options.threads === undefined ? {} : { threads: String(options.threads) }),
    ...(options.memoryBytes === undefined ? {} : { memory_limit: `${Math.floor(options.memoryBytes)}B` }),
  });
  const engine = new DuckDbEngine(instance, await instance.connect(), options);
  await engine.query("SET GLOBAL TimeZone = 'UTC'; SET GLOBAL Calendar = 'gregorian'");
  return engine;
}

class DuckDbEngine implements DuckDb {
  readonly dialect = duckDbDialect;
  /** A new query would end a result that is still streaming, so calls take turns. */
  private turn: Promise<unknown> = Promise.resolve();
  private writes = Promise.resolve();
  private functions = 0;
  private isClosed = false;

  constructor(
    private readonly instance: DuckDBInstance,
    private readonly connection: DuckDBConnection,
    private readonly options: DuckDbOptions,
  ) {}

  query<Result = Row>(sql: string): Promise<Result[]> {
    return this.inTurn(async () => {
      const result = await this.connection.runAndReadAll(sql);
      const names = result.deduplicatedColumnNames();
      const toObject = (row: DuckDBValue[]) => Object.fromEntries(names.map((name, at) => [name, plain(row[at])]));
      return result.getRows().map(toObject) as Result[];
    });
  }

  scan(sql: string, take: (batch: Batch) => void | Promise<void>): Promise<void> {
    return this.inTurn(async () => {
      const { ResultReturnType } = duckDbApi();
      const result = await this.connection.stream(sql);
      const names = result.deduplicatedColumnNames();
      await take({ names, length: 0, rows: () => [] });
      for await (const chunk of result) {
        await take({ names, length: chunk.rowCount, rows: () => chunk.getRows().map((row) => row.map(plain)) });
      }
      if (result.returnType !== ResultReturnType.INVALID) return;
      // A stream that fails midway just ends. Computing every cell again, with nothing kept, tells why.
      this.options.signal?.throwIfAborted();
      await this.connection.run(`SELECT max(hash(result)) FROM ${subquery(sql)} AS result`);
      throw new Error('The query stopped before its last row.');
    });
  }

  async columns<Name extends string>(request: ColumnRequest<Name>): Promise<Columns<Name>> {
    const names = Object.keys(request.select) as Name[];
    const source = `FROM ${request.from} WHERE ${request.where ?? 'true'}`;
    const rows = request.rows ?? (await this.query<{ rows: number }>(`SELECT count(*) AS rows ${source}`))[0].rows;
    const select = names.map((name) => request.select[name]);
    const order = request.orderBy === undefined ? '' : `ORDER BY ${request.orderBy}`;
    const arrays = await this.inTurn(() =>
      readFloats(this.connection, select, `${source} ${order}`, { ...request, rows }),
    );
    const columns = Object.fromEntries(names.map((name, at) => [name, arrays[at]]));
    return { rows, columns: columns as Record<Name, Float32Array> };
  }

  async defineView(name: string, sql: string): Promise<void> {
    await this.query(`CREATE OR REPLACE VIEW ${this.dialect.identifier(name)} AS ${sql}`);
  }

  async defineTable(name: string, table: LocalTable): Promise<void> {
    const stored = `${name}_rows`;
    const cells = table.columns.map((_, at) => `c${at} VARCHAR`);
    await this.query(`CREATE OR REPLACE TABLE ${this.dialect.identifier(stored)} (${cells.join(', ')})`);
    await this.inTurn(async () => {
      const appender = await this.connection.createAppender(stored);
      for (const row of table.rows) {
        for (const cell of row) {
          if (cell === null) appender.appendNull();
          else appender.appendVarchar(String(cell));
        }
        appender.endRow();
      }
      appender.closeSync();
    });
    await this.defineView(name, typedCells(this.dialect, table, stored));
  }

  defineFunction(compute: RowFunction): Promise<string> {
    return this.inTurn(() => {
      const name = `taxilab_function_${this.functions++}`;
      this.connection.registerScalarFunction(scalarFunction(name, compute));
      return Promise.resolve(name);
    });
  }

  async writeParquet(sql: string, path: string, options: DuckDbWriteOptions = {}): Promise<number> {
    const { constants = [] } = options;
    if (constants.length === 0) return this.copy(sql, path, options);
    const names = constants.map(({ name }) => this.dialect.identifier(name));
    const rows = await this.copy(`SELECT * EXCLUDE (${names.join(', ')}) FROM (${sql})`, path, options);
    await addConstants(path, constants);
    return rows;
  }

  /** Each write has a connection of its own, so several can run at once. */
  private async copy(sql: string, path: string, { anyOrder, longRows }: DuckDbWriteOptions): Promise<number> {
    const connection = await this.inTurn(() => this.instance.connect());
    const order = anyOrder ? ', PRESERVE_ORDER false' : '';
    const groups = longRows ? ', ROW_GROUP_SIZE 2048' : '';
    const copy = `COPY (${sql}) TO ${this.dialect.text(path)} (FORMAT parquet, ${PARQUET_OPTIONS}${order}${groups})`;
    const write = this.interruptible(connection, () => connection.runAndReadAll(copy)).finally(() => {
      connection.closeSync();
    });
    this.writes = Promise.allSettled([this.writes, write]).then(() => undefined);
    return Number((await write).getRows()[0][0]);
  }

  /** To keep the order of rows among several threads, DuckDB copies them once more, and its threads spin as they wait. */
  async unshared<Result>(work: () => Promise<Result>): Promise<Result> {
    const [{ threads }] = await this.query<{ threads: number }>("SELECT current_setting('threads') AS threads");
    await this.query('SET threads = 1');
    const result = await work();
    await this.query(`SET threads = ${threads}`);
    return result;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.turn;
    await this.writes;
    this.connection.closeSync();
    this.instance.closeSync();
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.isClosed) {
      const remedy = 'Open them again. In a notebook, run again the cells that follow openTrips().';
      return Promise.reject(new InputError('These trips have been closed.', remedy));
    }
    const result = this.turn.then(() => this.interruptible(this.connection, work));
    // It must not hold on to the result, which may be large.
    this.turn = Promise.allSettled([result]).then(() => undefined);
    return result;
  }

  private async interruptible<Result>(connection: DuckDBConnection, work: () => Promise<Result>): Promise<Result> {
    const { signal, explain } = this.options;
    const interrupt = () => {
      connection.interrupt();
    };
    signal?.throwIfAborted();
    signal?.addEventListener('abort', interrupt);
    try {
      return await work();
    } catch (error) {
      signal?.throwIfAborted();
      await explain?.();
      throw error;
    } finally {
      signal?.removeEventListener('abort', interrupt);
    }
  }
}

/** An integer past 2⁵³ stays exact as text. */
function plain(value: DuckDBValue): Value {
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (value === null || typeof value !== 'object') return value;
  return 'toDouble' in value ? value.toDouble() : value.toString();
}
