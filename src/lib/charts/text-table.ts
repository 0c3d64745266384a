import type { TextTable } from './table.js';

/** A table as aligned lines for a terminal. */
export function textTable({ columns, rows }: TextTable): string[] {
  const widths = columns.map(({ label }, at) =>
    rows.reduce((most, row) => Math.max(most, row[at].length), label.length),
  );
  const line = (cells: readonly string[]) =>
    cells
      .map((cell, at) => (columns[at].align === 'right' ? cell.padStart(widths[at]) : cell.padEnd(widths[at])))
      .join('  ')
      .trimEnd();
  return [line(columns.map(({ label }) => label)), line(widths.map((width) => '─'.repeat(width))), ...rows.map(line)];
}
