// Any table of data, as a table for a reader.
import { count, isYearLike, listOf, plural, shortened } from '../core/format.js';
import { describeColumn } from '../trips/measures.js';
import { styleOf, writeNumber } from './numbers.js';
import type { TextTable } from './table.js';
import type { Tabular } from './tabular.js';

/** A table of up to `whole` rows is shown whole, which takes in a day's hours and a month's days. */
const ROWS = { whole: 31, first: 10 };
const MOST_COLUMNS = 12;
const MOST_NAMED = 40;
const LONGEST_CELL = 200;

function textOf(value: unknown): string {
  if (value === null) return '–';
  const text =
    typeof value === 'string'
      ? value
      : JSON.stringify(value, (_key, part: unknown) =>
          typeof part === 'bigint' || typeof part === 'function' || typeof part === 'symbol' ? String(part) : part,
        );
  return shortened(text.replace(/\s+/g, ' '), LONGEST_CELL);
}

function cellsOf(name: string, values: unknown[]): string[] {
  const numbers = values.filter((value) => typeof value === 'number');
  const { format } = describeColumn(name);
  const style = styleOf(format === 'decimal' && numbers.every(isYearLike) ? 'plain' : format, numbers);
  // Two decimals at the least let a reader compare values that are close.
  if (style.format === 'decimal' && numbers.some((value) => Math.abs(value) < 1000)) {
    style.digits = Math.max(2, style.digits);
  }
  return values.map((value) => (typeof value === 'number' ? writeNumber(value, style) : textOf(value)));
}

/** Some of a table's columns and its first rows, under the columns' own names. */
export function dataTable(data: Tabular, names = data.names, rows = data.size): TextTable {
  const values = names.map((name) => data.column(name, rows));
  // Where each row is a statistic, as after Danfo's describe(), a column's name doesn't give its unit.
  const isSummary = values.at(0)?.includes('count') ?? false;
  const cells = names.map((name, at) => cellsOf(isSummary ? '' : name, values[at]));
  const isNumeric = (at: number) => values[at].every((value) => value === null || typeof value === 'number');
  return {
    kind: 'table',
    columns: names.map((label, at) => ({ label, align: isNumeric(at) ? 'right' : 'left' })),
    rows: Array.from({ length: Math.min(rows, data.size) }, (_, row) => cells.map((column) => column[row])),
  };
}

/** A sentence that names the columns for which there was no room, or nothing. */
export function otherColumns(names: readonly string[]): string {
  const rest = names.length > MOST_NAMED ? [`${count(names.length - MOST_NAMED)} more`] : [];
  return names.length === 0 ? '' : ` Not shown: ${listOf([...names.slice(0, MOST_NAMED), ...rest])}.`;
}

/** As much of a table as fits a page, and a note of its size if that is not all of it. */
export function preview(data: Tabular): { table?: TextTable; note?: string } {
  const { names, size } = data;
  if (size === 0 || names.length === 0) {
    return { note: names.length > 0 ? `No rows. The columns are ${listOf(names)}.` : 'No rows.' };
  }
  const rows = size > ROWS.whole ? ROWS.first : size;
  const table = dataTable(data, names.slice(0, MOST_COLUMNS), rows);
  if (rows === size && names.length <= MOST_COLUMNS) return { table };
  const first = rows < size ? `The first ${rows} of ` : '';
  const extent = `${first}${plural(size, 'row')}, in ${plural(names.length, 'column')}.`;
  return { table, note: extent + otherColumns(names.slice(MOST_COLUMNS)) };
}
