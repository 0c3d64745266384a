import { tableFromIPC, type Table } from 'apache-arrow';
import { sharedFloat32 } from '../../core/shared-array.js';
import type { ColumnRequest, Columns, Engine, Row } from '../engine.js';
import { rowsOf } from './arrow-rows.js';
import { sqlRelation } from './protocol.js';
import { parseRemote } from './remote.js';
import { Session, type SessionOptions } from './session.js';
import { sparkDialect } from './spark-dialect.js';

/** What makes Spark read the shared SQL as DuckDB does. */
const SETTINGS = {
  'spark.sql.session.timeZone': 'UTC',
  'spark.sql.timestampType': 'TIMESTAMP_NTZ',
  'spark.sql.ansi.enabled': 'true',
  'spark.sql.ansi.doubleQuotedIdentifiers': 'true',
  // Otherwise `${env:NAME}` in a file's or a zone's name would be replaced.
  'spark.sql.variable.substitute': 'false',
};

/**
 * Connects to a Spark Connect server. Import this file with `await import()`: it loads gRPC and Arrow.
 * @param remote As in `SPARK_REMOTE`: `sc://host:port/;token=…`.
 */
export async function openSpark(remote: string, options: SessionOptions = {}): Promise<SparkEngine> {
  return new SparkEngine(await Session.open(parseRemote(remote), SETTINGS, options));
}

export class SparkEngine implements Engine {
  readonly dialect = sparkDialect;

  constructor(readonly session: Session) {}

  async query<Result = Row>(sql: string): Promise<Result[]> {
    const batches: Row[][] = [];
    for await (const table of this.tables(sql)) batches.push(rowsOf(table));
    return batches.flat() as Result[];
  }

  async columns<Name extends string>(request: ColumnRequest<Name>): Promise<Columns<Name>> {
    const names = Object.keys(request.select) as Name[];
    const source = `FROM ${request.from} WHERE ${request.where ?? 'true'}`;
    const [{ rows }] = await this.query<{ rows: number }>(`SELECT count(*) AS rows ${source}`);
    const arrays = names.map(() => sharedFloat32(rows));
    const select = names.map((name, at) => `coalesce(CAST(${request.select[name]} AS FLOAT), float('nan')) AS _${at}`);
    const order = request.orderBy === undefined ? '' : `ORDER BY ${request.orderBy}`;
    let filled = 0;
    for await (const table of this.tables(`SELECT ${select.join(', ')} ${source} ${order}`)) {
      arrays.forEach((array, at) => {
        array.set(table.getChildAt(at)?.toArray() as Float32Array, filled);
      });
      filled += table.numRows;
    }
    if (filled !== rows) throw new Error(`The query stopped after ${filled} of ${rows} rows.`);
    const columns = Object.fromEntries(names.map((name, at) => [name, arrays[at]]));
    return { rows, columns: columns as Record<Name, Float32Array> };
  }

  async defineView(name: string, sql: string): Promise<void> {
    await this.query(`CREATE OR REPLACE TEMPORARY VIEW ${this.dialect.identifier(name)} AS ${sql}`);
  }

  /** The cluster writes `path` as a folder of part files. It must not exist yet. */
  async writeParquet(sql: string, path: string): Promise<number> {
    await this.session.run({ write: { input: sqlRelation(sql), format: 'parquet', path, mode: 'NEW_ONLY' } });
    const [{ rows }] = await this.query<{ rows: number }>(
      `SELECT count(*) AS rows FROM ${this.dialect.parquet([path])}`,
    );
    return rows;
  }

  close(): Promise<void> {
    return this.session.close();
  }

  private async *tables(sql: string): AsyncGenerator<Table> {
    for await (const { batch } of this.session.execute({ relation: sqlRelation(sql) })) {
      if (batch) yield tableFromIPC(batch.arrow);
    }
  }
}
