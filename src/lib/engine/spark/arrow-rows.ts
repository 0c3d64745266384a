import { DataType, type Table } from 'apache-arrow';
import type { Row, Value } from '../engine.js';

/** An Arrow table's rows, with the values that DuckDB's would have. */
export function rowsOf(table: Table): Row[] {
  const rows = Array.from({ length: table.numRows }, (): Row => ({}));
  const seen = new Map<string, number>();
  table.schema.fields.forEach((field, column) => {
    const earlier = seen.get(field.name) ?? 0;
    seen.set(field.name, earlier + 1);
    const name = earlier === 0 ? field.name : `${field.name}:${earlier}`;
    const plain = converter(field.type as DataType);
    const values: unknown[] = [...(table.getChildAt(column) ?? [])];
    values.forEach((value, at) => (rows[at][name] = value === null ? null : plain(value)));
  });
  return rows;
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
