// Shows the tables of danfo and Arquero as the report's own.
import type { DataFrame } from '../../danfo/index.js';
import { table, type TextTable } from '../../charts/table.js';
import { count, decimal } from '../../core/format.js';

/** A column of whole numbers is written as counts, and any other numbers with two digits. */
function tableOf(names: readonly string[], rows: readonly unknown[][]): TextTable {
  const writers = names.map((name, at) => {
    const write = rows.every((row) => row[at] == null || Number.isInteger(row[at]))
      ? count
      : (value: number) => decimal(value, 2);
    const cell = (row: unknown[]) => {
      const value = row[at];
      return typeof value === 'string' || typeof value === 'boolean' ? String(value) : write(Number(value ?? NaN));
    };
    const heading = name.charAt(0).toUpperCase() + name.slice(1).replaceAll('_', ' ');
    return [heading, cell] as const;
  });
  return table(rows, Object.fromEntries(writers));
}

/** A danfo frame, with its index as the first column if that is more than the rows' numbers. */
export function frameTable(frame: DataFrame): TextTable {
  const rows = frame.values as unknown[][];
  if (frame.index.every((label) => typeof label === 'number')) return tableOf(frame.columns, rows);
  return tableOf(
    ['', ...frame.columns],
    rows.map((row, at) => [frame.index[at], ...row]),
  );
}

export function arqueroTable(source: { columnNames(): string[]; objects(): object[] }): TextTable {
  const names = source.columnNames();
  const rows = source.objects() as Record<string, unknown>[];
  return tableOf(
    names,
    rows.map((row) => names.map((name) => row[name])),
  );
}
