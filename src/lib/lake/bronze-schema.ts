import { FIELD_NAMES, FIELDS, type Field, type FieldKind } from '../tlc/columns.js';

export const KM_PER_MILE = 1.609344;

/** Fields that bronze holds in another unit. */
const CONVERTED = ['distance_km', 'duration_sec'] as const;

export type BronzeField = Exclude<Field, (typeof CONVERTED)[number]>;

/**
 * Bronze's files hold these fields, and then `source_file`, `source_row` (the line of a CSV file, or the row of a
 * Parquet file, from 1), `malformed` (what couldn't be read), `other_columns` (JSON) and `trip_hash`.
 */
export const BRONZE_FIELDS = FIELD_NAMES.filter(
  (field): field is BronzeField => !(CONVERTED as readonly Field[]).includes(field),
);

export const BRONZE_COLUMNS = [
  ...BRONZE_FIELDS,
  'source_file',
  'source_row',
  'malformed',
  'other_columns',
  'trip_hash',
];

const SQL_TYPES: Record<FieldKind, string> = {
  time: 'TIMESTAMP',
  number: 'DOUBLE',
  code: 'INTEGER',
  flag: 'BOOLEAN',
  text: 'STRING',
};

export function sqlTypeOf(field: Field): string {
  return SQL_TYPES[FIELDS[field][0]];
}
