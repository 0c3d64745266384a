// What a join reads: rows, or a small file of any table.

import { readFile, stat } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { codeOf, InputError, messageOf } from '../../core/errors.js';
import { bytes } from '../../core/format.js';
import { warn, type TaskOptions } from '../../core/progress.js';
import { openDuckDb } from '../../engine/duckdb.js';
import type { LocalTable, Row } from '../../engine/engine.js';
import { linesOf } from '../../lake/read/lines.js';
import { wordsIn } from '../columns.js';
import type { JoinStep } from '../steps.js';
import { csvRecords } from './csv-records.js';
import { typedColumn } from './typed-column.js';

/** The table is held in memory and sent whole to the engine. Ten years of hourly weather are a tenth of these. */
const MOST = { bytes: 50_000_000, cells: 5_000_000 };
const TOO_LARGE = 'Keep only the rows and columns that you need.';

export interface Joined {
  table: LocalTable;
  /** For each row, its line in the file, or its number from 1. */
  lines: number[];
}

export async function readJoined(step: JoinStep, task: TaskOptions): Promise<Joined> {
  const { source: path, on } = step;
  if (typeof path !== 'string') return numbered(tableOfRows(path));
  const content = await contentOf(path);
  if (content.toString('latin1', 0, 4) === 'PAR1') return numbered(tableOfRows(await parquetRows(path)));
  if (content.toString('latin1', 0, 4) === 'PK\x03\x04') {
    throw new InputError(`${path} is a workbook or an archive.`, 'Save the table as CSV or Parquet.');
  }
  const onGuess = () => {
    warn(task, `${path} isn't UTF-8, and was read as Windows-1252. If names look wrong, save it as UTF-8.`);
  };
  let text: string[] = [];
  for await (const some of linesOf(path, Readable.from([content]), onGuess)) text = text.concat(some);
  const keys = wordsIn(on);
  const { names, records, lines } = csvRecords(path, text, keys);
  const typed = names.map((name, at) => {
    const cells = records.map((record) => record[at] ?? '');
    return typedColumn({ ...step, path, name, cells, lines, records, isKey: keys.includes(name.toLowerCase()), task });
  });
  const columns = typed.map(({ type }, at) => ({ name: names[at], type }));
  return { table: { columns, rows: records.map((_, row) => typed.map(({ values }) => values[row])) }, lines };
}

const numbered = (table: LocalTable): Joined => ({ table, lines: table.rows.map((_, at) => at + 1) });

async function contentOf(path: string): Promise<Buffer> {
  const tooLarge = () => new InputError(`${path} is over ${bytes(MOST.bytes)}, which is too large to join.`, TOO_LARGE);
  try {
    if ((await stat(path)).size > MOST.bytes) throw tooLarge();
    const content = await readFile(path);
    const isPacked = content.toString('latin1', 0, 2) === '\x1f\x8b';
    return isPacked ? await promisify(gunzip)(content, { maxOutputLength: MOST.bytes }) : content;
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (codeOf(error) === 'ERR_BUFFER_TOO_LARGE') throw tooLarge();
    const problem =
      codeOf(error) === 'ENOENT' ? `There is no file ${path}.` : `${path} can't be read: ${messageOf(error)}.`;
    throw new InputError(problem, 'Name a CSV or Parquet file. In a notebook, paths start at its folder.', {
      cause: error,
    });
  }
}

async function parquetRows(path: string): Promise<Row[]> {
  const engine = await openDuckDb({ threads: 1, memoryBytes: 2 ** 28 });
  const rows: Row[] = [];
  let size = 0;
  try {
    await engine.scan(`SELECT * FROM ${engine.dialect.parquet([path])}`, (batch) => {
      for (const cells of batch.rows()) {
        size += cells.join().length;
        if (size > MOST.bytes || rows.length * cells.length > MOST.cells) {
          throw new InputError(`${path} holds too much to join.`, TOO_LARGE);
        }
        rows.push(Object.fromEntries(batch.names.map((name, at) => [name, cells[at]])));
      }
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${path} can't be read as Parquet: ${messageOf(error)}.`, 'Write it again.', { cause: error });
  } finally {
    await engine.close();
  }
  if (rows.length === 0) throw new InputError(`${path} has no rows.`, 'Name a file that has some.');
  return rows;
}

const PATTERNS = [
  ['DATE', /^\d{4}-\d\d-\d\d$/],
  ['TIMESTAMP', /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|\+00)?$/],
] as const;

/** Rows as a table. Text stays text, unless all of a column is dates or times as a result writes them. */
export function tableOfRows(rows: readonly Partial<Row>[]): LocalTable {
  const names = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const columns = names.map((name): LocalTable['columns'][number] => {
    const values = rows.flatMap((row) => row[name] ?? []);
    if (values.every(Number.isSafeInteger)) return { name, type: 'BIGINT' };
    if (values.every((value) => typeof value === 'number')) return { name, type: 'DOUBLE' };
    if (values.every((value) => typeof value === 'boolean')) return { name, type: 'BOOLEAN' };
    const dated = PATTERNS.find(([, pattern]) => values.every((value) => pattern.test(String(value))));
    return { name, type: dated?.[0] ?? 'STRING' };
  });
  return { columns, rows: rows.map((row) => names.map((name) => row[name] ?? null)) };
}
