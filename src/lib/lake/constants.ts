// What is the same in every row of one source. No engine need read it, and DuckDB need not write it.

import type { Dialect } from '../engine/dialect.js';
import type { ConstantColumn } from '../engine/engine.js';
import { BRONZE_COLUMNS, BRONZE_FIELDS, sqlTypeOf, type BronzeField } from './bronze-schema.js';

export interface KnownSource {
  /** Its `source_file`. */
  name: string;
  /** The columns that the source has. */
  fields: readonly BronzeField[];
  /** Those that its rows may be of. */
  services: readonly string[];
}

/** Those of `columns` that hold the source's name, its only service, or a field that it lacks. */
export function constantsOf({ name, fields, services }: KnownSource, columns: readonly string[]): ConstantColumn[] {
  return columns.flatMap((column, at): ConstantColumn[] => {
    if (column === 'source_file') return [{ name: column, at, type: 'STRING', value: name }];
    if (column === 'service')
      return services.length === 1 ? [{ name: column, at, type: 'STRING', value: services[0] }] : [];
    const lacking = BRONZE_FIELDS.find((field) => field === column && !fields.includes(field));
    return lacking ? [{ name: column, at, type: sqlTypeOf(lacking), value: null }] : [];
  });
}

/** A query of a source's file of bronze. */
export function bronzeRows(dialect: Dialect, source: KnownSource & { path: string }): string {
  const select = [...BRONZE_COLUMNS];
  for (const { name, at, type, value } of constantsOf(source, BRONZE_COLUMNS)) {
    select[at] = `${value === null ? `NULL::${type}` : dialect.text(value)} AS ${name}`;
  }
  return `SELECT ${select.join(', ')} FROM ${dialect.parquet([source.path])}`;
}
