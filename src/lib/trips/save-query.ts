import { mkdtemp, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../core/errors.js';
import { writeFileWhole } from '../core/files.js';
import { fingerprint } from '../core/fingerprint.js';
import { checkSavePath, saveTo } from '../core/save-path.js';
import { subquery } from '../engine/dialect.js';
import { openDuckDb } from '../engine/duckdb.js';
import { privatePath } from '../lake/store/layout.js';
import type { Workspace } from '../lake/workspace.js';
import { columnsOf } from './columns.js';
import { runQuery, type QueryScope } from './query.js';

/** A spreadsheet runs a cell that starts like this as a formula, quoted or not. */
const FORMULA = String.raw`^(\s*[=+\-@]|[\t\r])`;

/** Streams a result of any size to a Parquet or CSV file. It replaces only a file that it wrote, and that is unchanged. */
export async function saveQuery(scope: QueryScope, sql: string, save: string): Promise<{ file: string; rows: number }> {
  const file = resolve(save);
  const format = /\.(parquet|csv)$/i.exec(file)?.[1].toLowerCase();
  if (!format) throw new InputError(`${file} names no format.`, 'Give --save a name ending .parquet or .csv.');
  const receipt = privatePath(scope.workspace.dir, 'saved', fingerprint(file));
  const stamp = () => stat(file).then(({ size, mtimeMs }) => `${size} ${mtimeMs}`);
  await checkSavePath(file, async () => (await readFile(receipt, 'utf8')) === (await stamp()));
  const write = (path: string) =>
    runQuery(scope, sql, (engine) => engine.writeParquet(`SELECT * FROM ${subquery(sql)}`, path));
  let rows = 0;
  await saveTo(file, async (temporary) => {
    await writeFile(temporary, '');
    rows = await (format === 'csv' ? asCsv(scope.workspace, write, temporary) : write(temporary));
  });
  await writeFileWhole(receipt, await stamp());
  return { file, rows };
}

/** By way of Parquet, so that both engines give the same text. Text that would run as a formula gets a leading `'`. */
async function asCsv(
  { threads, memoryBytes, task }: Workspace,
  write: (path: string) => Promise<number>,
  path: string,
) {
  const folder = await mkdtemp(join(dirname(path), '.taxilab-'));
  const engine = await openDuckDb({ threads, memoryBytes: memoryBytes / 2, spillFolder: folder, signal: task.signal });
  const { dialect } = engine;
  try {
    const rows = await write(join(folder, 'rows.parquet'));
    await engine.defineView('result', `SELECT * FROM ${dialect.parquet([join(folder, 'rows.parquet')])}`);
    const select = (await columnsOf(engine, 'result')).map(({ name, type }) => {
      const column = dialect.identifier(name);
      const cell = type === 'text' ? `regexp_replace(${column}::STRING, ${dialect.text(FORMULA)}, '''\\1')` : column;
      return `${cell} AS ${dialect.identifier(name.replace(new RegExp(FORMULA), "'$1"))}`;
    });
    await engine.query(`COPY (SELECT ${select.join(', ')} FROM result) TO ${dialect.text(path)} (FORMAT csv, HEADER)`);
    return rows;
  } finally {
    await engine.close();
    await rm(folder, { recursive: true, force: true });
  }
}
