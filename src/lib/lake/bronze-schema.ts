import { FIELD_NAMES, FIELDS, type Field, type FieldKind } from '../tlc/columns.js';

export { KM_PER_MILE } from '../tlc/columns-units.js';

export type BronzeField = Field;

/**
 * Bronze's files hold these fields, and then `source_file`, `source_row` (the line of a CSV file, or the row of a
 * Parquet file, from 1), `malformed` (what couldn't be read), `other_columns` (JSON) and `trip_hash`.
 */
export const BRONZE_FIELDS = FIELD_NAMES;

export const BRONZE_COLUMNS = [
  ...BRONZE_FIELDS,
  'source_file',
  'source_row',
  'malformed',
  'other_columns',
  'trip_hash',
];

const SQL_TYPES = {
  time: 'TIMESTAMP',
  number: 'DOUBLE',
  code: 'INTEGER',
  flag: 'BOOLEAN',
  text: 'STRING',
} as const satisfies Record<FieldKind, string>;

export function sqlTypeOf(field: Field): (typeof SQL_TYPES)[FieldKind] {
  return SQL_TYPES[FIELDS[field][0]];
}
