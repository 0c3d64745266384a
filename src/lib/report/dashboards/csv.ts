import type { Cell, SheetRow } from '../../charts/dashboard/dashboard.js';

/** A spreadsheet runs a cell that starts like this as a formula, quoted or not. */
const FORMULA = /^\s*[=+\-@]|^[\t\r]/;

/** CSV by RFC 4180, with a header. A null is an empty cell. Text that would run as a formula gets a leading `'`. */
export function toCsv(columns: readonly string[], rows: readonly SheetRow[]): string {
  const lines = [columns, ...rows.map((row) => columns.map((column) => row[column]))];
  return lines.map((cells) => `${cells.map(written).join(',')}\r\n`).join('');
}

function written(cell: Cell): string {
  if (typeof cell !== 'string') return cell !== null && Number.isFinite(cell) ? String(cell) : '';
  const text = FORMULA.test(cell) ? `'${cell}` : cell;
  // Some locales split cells at semicolons or tabs, so those are quoted too.
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
