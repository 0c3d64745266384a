import { readdir, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Table, tableFromIPC, tableToIPC, Utf8, vectorFromArray } from 'apache-arrow';
import { renameFile } from '../../core/files.js';
import { isUrl } from '../../core/location.js';
import { sharedFloat32 } from '../../core/shared-array.js';
import type { ColumnRequest, Columns, Engine, Row, Batch, LocalTable } from '../engine.js';
import { typedCells } from '../local-table.js';
import { cellsOf, namesOf, rowsOf } from './arrow-rows.js';
import { sqlRelation, type Destination, type Relation } from './protocol.js';
import { parseRemote } from './remote.js';
import { Session, type SessionOptions } from './session.js';
import { judgeRefusals, SETTINGS } from './settings.js';
import { filesOf, hadoopUrl, sparkDialect } from './spark-dialect.js';
import { SparkError } from './spark-error.js';
import { notShared, storageFault } from './storage-faults.js';

const WRITE_OPTIONS = { 'mapreduce.fileoutputcommitter.marksuccessfuljobs': 'false', partitionOverwriteMode: 'static' };

/**
 * Connects to a Spark Connect server. Import this file with `await import()`: it loads gRPC and Arrow.
 * @param remote As in `SPARK_REMOTE`: `sc://host:port/;token=…`.
 */
export async function openSpark(remote: string, options: SessionOptions = {}): Promise<SparkEngine> {
  const session = await Session.open(parseRemote(remote), options);
  const engine = new SparkEngine(session);
  try {
    session.checkPlan = await judgeRefusals(await session.configure(SETTINGS), (sql) => engine.query(sql));
  } catch (error) {
    await engine.close();
    throw error;
  }
  return engine;
}

export class SparkEngine implements Engine {
  readonly dialect = sparkDialect;
  /** Called when a query misses a file. It may throw an error that tells the cause better. */
  explain?: () => Promise<void>;

  constructor(readonly session: Session) {}

  query<Result = Row>(sql: string): Promise<Result[]> {
    return this.rows(sqlRelation(sql));
  }

  async rows<Result = Row>(relation: Relation): Promise<Result[]> {
    const batches: Row[][] = [];
    for await (const table of this.tables(relation)) batches.push(rowsOf(table));
    return batches.flat() as Result[];
  }

  async scan(sql: string, take: (batch: Batch) => void | Promise<void>): Promise<void> {
    for await (const table of this.tables(sqlRelation(sql))) {
      await take({ names: namesOf(table), length: table.numRows, rows: () => cellsOf(table) });
    }
  }

  async columns<Name extends string>(request: ColumnRequest<Name>): Promise<Columns<Name>> {
    const names = Object.keys(request.select) as Name[];
    const source = `FROM ${request.from} WHERE ${request.where ?? 'true'}`;
    const rows = request.rows ?? (await this.query<{ rows: number }>(`SELECT count(*) AS rows ${source}`))[0].rows;
    const arrays = names.map(() => sharedFloat32(rows));
    const select = names.map((name, at) => `coalesce(CAST(${request.select[name]} AS FLOAT), float('nan')) AS _${at}`);
    const order = request.orderBy === undefined ? '' : `ORDER BY ${request.orderBy}`;
    let filled = 0;
    for await (const table of this.tables(sqlRelation(`SELECT ${select.join(', ')} ${source} ${order}`))) {
      arrays.forEach((array, at) => {
        array.set(table.getChildAt(at)?.toArray() as Float32Array, filled);
      });
      filled += table.numRows;
    }
    if (filled !== rows) throw new Error(`The query stopped after ${filled} of ${rows} rows.`);
    const columns = Object.fromEntries(names.map((name, at) => [name, arrays[at]]));
    return { rows, columns: columns as Record<Name, Float32Array> };
  }

  defineView(name: string, sql: string): Promise<void> {
    return this.nameRelation(name, sqlRelation(sql));
  }

  async defineTable(name: string, table: LocalTable): Promise<void> {
    const texts = (at: number) => table.rows.map((row) => (row[at] === null ? null : String(row[at])));
    const vectors = table.columns.map((_, at) => [`c${at}`, vectorFromArray(texts(at), new Utf8())] as const);
    const arrow = tableToIPC(new Table(Object.fromEntries(vectors)), 'stream');
    await this.nameRelation(`${name}_rows`, { local: { arrow } });
    await this.defineView(name, typedCells(this.dialect, table, `${name}_rows`));
  }

  /** The server keeps the plan and not the text, so the view's files are listed once. */
  async nameRelation(name: string, input: Relation): Promise<void> {
    const view = { input, name: this.dialect.identifier(name), replace: true };
    await this.session.run({ view }).catch((error: unknown) => this.fail(error));
  }

  /** At a URL, where nothing can be renamed, `path` is a folder that holds the one file. */
  async writeParquet(sql: string, path: string): Promise<number> {
    const folder = isUrl(path) ? path : `${path}.parts`;
    await this.write(sql, { format: 'parquet', path: folder });
    if (folder !== path) {
      const part = (await readdir(folder).catch(() => [])).find((name) => name.startsWith('part-'));
      if (part === undefined) throw notShared(dirname(path));
      await renameFile(join(folder, part), path);
      await rm(folder, { recursive: true });
    }
    const [{ rows }] = await this.query<{ rows: number }>(`SELECT count(*) AS rows FROM ${filesOf('parquet', path)}`);
    return rows;
  }

  /** Replaces a folder by one that holds a query's result, written by one task. */
  async write(sql: string, { path, ...destination }: Destination): Promise<void> {
    const input = sqlRelation(`SELECT /*+ COALESCE(1) */ * FROM (${sql})`);
    const write = { ...destination, input, path: hadoopUrl(path), mode: 'OVERWRITE', options: WRITE_OPTIONS } as const;
    await this.session.run({ write }).catch((error: unknown) => this.fail(error));
  }

  close(): Promise<void> {
    return this.session.close();
  }

  private async *tables(relation: Relation): AsyncGenerator<Table> {
    try {
      for await (const { batch } of this.session.execute({ relation })) {
        if (batch) yield tableFromIPC(batch.arrow);
      }
    } catch (error) {
      await this.fail(error);
    }
  }

  private async fail(error: unknown): Promise<never> {
    if (error instanceof SparkError && /FILE_NOT_EXIST/.test(error.message)) await this.explain?.();
    throw storageFault(error) ?? error;
  }
}
