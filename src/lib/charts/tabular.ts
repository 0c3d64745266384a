// Rows, Arquero tables and Danfo frames, read alike. They are told by shape: a cell has its own copy of each class.
import { InputError } from '../core/errors.js';

/** Rows, an Arquero table, or a Danfo frame or series. */
export type TableLike =
  | readonly object[]
  | { columnNames(): string[]; numRows(): number }
  | { readonly index: readonly unknown[]; readonly columns: readonly string[]; readonly values: readonly unknown[] };

export interface Tabular {
  names: string[];
  size: number;
  /** The values of a column, or its first few. Whatever is missing is null, dates are text, and a BigInt is a number. */
  column(name: string, most?: number): unknown[];
}

interface Arquero {
  columnNames(): string[];
  numRows(): number;
  array(name: string): ArrayLike<unknown>;
}

interface Danfo {
  $isSeries: boolean;
  index: unknown[];
  columns: string[];
  values: unknown[];
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function has(value: unknown, ...names: string[]): boolean {
  return typeof value === 'object' && value !== null && names.every((name) => name in value);
}

const isArquero = (value: unknown): value is Arquero => has(value, 'columnNames', 'numRows', 'array');
const isDanfo = (value: unknown): value is Danfo => has(value, '$isSeries', 'index', 'columns', 'values');
const isDate = (value: unknown): value is Date => has(value, 'getTime', 'toISOString');

function cellOf(value: unknown): unknown {
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (!isDate(value)) return value === undefined || Number.isNaN(value) ? null : value;
  if (Number.isNaN(value.getTime())) return null;
  return value.toISOString().slice(0, 19).replace('T', ' ').replace(' 00:00:00', '');
}

function tabular(names: string[], size: number, reader: (name: string) => (row: number) => unknown): Tabular {
  return {
    names,
    size,
    column(name, most = size) {
      const read = reader(name);
      return Array.from({ length: Math.min(most, size) }, (_, row) => cellOf(read(row)));
    },
  };
}

/** The index is a column too, where it says more than which row is which. */
function ofDanfo({ $isSeries, index, columns, values }: Danfo): Tabular {
  const isLabelled = index.some((label, at) => ($isSeries ? label !== at : typeof label !== 'number'));
  const own = $isSeries && columns[0] === '0' ? ['value'] : columns;
  const names = isLabelled && !own.includes('index') ? ['index', ...own] : own;
  return tabular(names, index.length, (name) => {
    const at = own.indexOf(name);
    if (at < 0) return (row) => index[row];
    return $isSeries ? (row) => values[row] : (row) => (values[row] as unknown[])[at];
  });
}

/** The value as a table, if it is one. An empty array is a table with no rows. */
export function tabularOf(value: unknown): Tabular | undefined {
  if (isDanfo(value)) return ofDanfo(value);
  if (isArquero(value)) {
    return tabular(value.columnNames(), value.numRows(), (name) => {
      const values = value.array(name);
      return (row) => values[row];
    });
  }
  if (!Array.isArray(value) || !value.every(isPlainObject)) return undefined;
  const names = new Set<string>();
  for (const row of value) for (const name in row) names.add(name);
  return tabular(
    [...names],
    value.length,
    (name) => (row) => (Object.hasOwn(value[row], name) ? value[row][name] : null),
  );
}

export function rowsOf(table: Tabular): Record<string, unknown>[] {
  const columns = table.names.map((name) => table.column(name));
  return Array.from({ length: table.size }, (_, row) =>
    Object.fromEntries(table.names.map((name, at) => [name, columns[at][row]])),
  );
}

/** As `tabularOf`, where nothing else will do. @param what The function that needs it. */
export function readTable(what: string, value: unknown): Tabular {
  const table = tabularOf(value);
  if (table) return table;
  if (has(value, 'then')) throw new InputError(`${what} was given a promise.`, 'Put `await` before it.');
  throw new InputError(`${what} needs a table.`, 'Give an array of rows, an Arquero table or a Danfo frame.');
}
