// What a join reads: rows, or a small file of any table.

import type { TaskOptions } from '../../core/progress.js';
import type { LocalTable, Row } from '../../engine/engine.js';
import { csvRecords } from '../../lake/small-table/csv-records.js';
import { readSmall } from '../../lake/small-table/read-small.js';
import { typedColumn } from '../../lake/small-table/typed-column.js';
import { wordsIn } from '../columns.js';
import type { JoinStep } from '../steps.js';

export interface Joined {
  table: LocalTable;
  /** For each row, its line in the file, or its number from 1. */
  lines: number[];
}

export async function readJoined(step: JoinStep, task: TaskOptions): Promise<Joined> {
  const { source: path, on } = step;
  if (typeof path !== 'string') return numbered(tableOfRows(path));
  const read = await readSmall(path, { ...task, purpose: 'join' });
  if ('rows' in read) return numbered(tableOfRows(read.rows));
  const keys = wordsIn(on);
  const { names, records, lines } = csvRecords(path, read.text, keys);
  const typed = names.map((name, at) => {
    const cells = records.map((record) => record[at] ?? '');
    return typedColumn({ ...step, path, name, cells, lines, records, isKey: keys.includes(name.toLowerCase()), task });
  });
  const columns = typed.map(({ type }, at) => ({ name: names[at], type }));
  return { table: { columns, rows: records.map((_, row) => typed.map(({ values }) => values[row])) }, lines };
}

const numbered = (table: LocalTable): Joined => ({ table, lines: table.rows.map((_, at) => at + 1) });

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
