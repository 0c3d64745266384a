// A small file of any table, read whole: the lines of its text, or the rows of Parquet.

import { readFile, stat } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { codeOf, InputError, messageOf } from '../../core/errors.js';
import { bytes } from '../../core/format.js';
import { warn, type TaskOptions } from '../../core/progress.js';
import { openDuckDb } from '../../engine/duckdb.js';
import type { Row } from '../../engine/engine.js';
import { linesOf } from '../read/lines.js';

/** The table is held in memory, and may be sent whole to the engine. Ten years of hourly weather are a tenth of these. */
const MOST = { bytes: 50_000_000, cells: 5_000_000 };
const TOO_LARGE = 'Keep only the rows and columns that you need.';

interface Reading extends TaskOptions {
  /** Follows "too large to". */
  purpose: 'join' | 'read';
  /** Of Parquet, only the columns whose names match are read. */
  columns?: RegExp;
}

export async function readSmall(path: string, reading: Reading): Promise<{ rows: Row[] } | { text: string[] }> {
  const content = await contentOf(path, reading);
  if (content.toString('latin1', 0, 4) === 'PAR1') return { rows: await parquetRows(path, reading) };
  if (content.toString('latin1', 0, 4) === 'PK\x03\x04') {
    throw new InputError(`${path} is a workbook or an archive.`, 'Save the table as CSV or Parquet.');
  }
  const onGuess = () => {
    warn(reading, `${path} isn't UTF-8, and was read as Windows-1252. If names look wrong, save it as UTF-8.`);
  };
  let text: string[] = [];
  for await (const some of linesOf(path, Readable.from([content]), onGuess)) text = text.concat(some);
  return { text };
}

async function contentOf(path: string, { purpose }: Reading): Promise<Buffer> {
  const tooLarge = () =>
    new InputError(`${path} is over ${bytes(MOST.bytes)}, which is too large to ${purpose}.`, TOO_LARGE);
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

async function parquetRows(path: string, { purpose, columns }: Reading): Promise<Row[]> {
  const engine = await openDuckDb({ threads: 1, memoryBytes: 2 ** 28 });
  const rows: Row[] = [];
  let size = 0;
  try {
    const { dialect } = engine;
    const file = dialect.parquet([path]);
    const names = (await engine.query(`DESCRIBE FROM ${file}`)).map((row) => String(row.column_name));
    const wanted = names.filter((name, at) => at === 0 || (columns?.test(name) ?? true));
    await engine.scan(`SELECT ${wanted.map((name) => dialect.identifier(name)).join(', ')} FROM ${file}`, (batch) => {
      for (const cells of batch.rows()) {
        size += cells.join().length;
        if (size > MOST.bytes || rows.length * cells.length > MOST.cells) {
          throw new InputError(`${path} holds too much to ${purpose}.`, TOO_LARGE);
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
