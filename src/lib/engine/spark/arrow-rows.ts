import { DataType, type Table } from 'apache-arrow';
import type { Row, Value } from '../engine.js';

/** The names of an Arrow table's columns, with repeats numbered as DuckDB numbers them. */
export function namesOf({ schema }: Table): string[] {
  return schema.fields.map(({ name }, column) => {
    const earlier = schema.fields.slice(0, column).filter((field) => field.name === name).length;
    return earlier === 0 ? name : `${name}:${earlier}`;
  });
}

/** An Arrow table's cells row by row, with the values that DuckDB's would have. */
export function cellsOf(table: Table): Value[][] {
  const columns = table.schema.fields.map((field, column) => {
    const plain = converter(field.type as DataType);
    return Array.from<unknown, Value>(table.getChildAt(column) ?? [], (value) =>
      value === null ? null : plain(value),
    );
  });
  return Array.from({ length: table.numRows }, (_, row) => columns.map((values) => values[row]));
}

export function rowsOf(table: Table): Row[] {
  const names = namesOf(table);
  return cellsOf(table).map((cells) => Object.fromEntries(names.map((name, at) => [name, cells[at]])));
}

function converter(type: DataType): (value: unknown) => Value {
  if (DataType.isDecimal(type)) return (value) => Number(`${String(value)}e-${type.scale}`);
  if (DataType.isDate(type)) return (value) => new Date(Number(value)).toISOString().slice(0, 10);
  if (DataType.isTimestamp(type)) {
    return (value) =>
      new Date(Number(value))
        .toISOString()
        .replace('T', ' ')
        .replace(/\.?0*Z$/, '');
  }
  return (value) => {
    if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
    return typeof value === 'object' ? (value as { toString(): string }).toString() : (value as Value);
  };
}
