// A column that has one value throughout, as Parquet stores it. Numbers are those of the format's parquet.thrift.

import type { ConstantColumn } from '../engine.js';
import { binary, bool, encode, i32, i64, list, struct, varint, type Fields, type Thrift } from './thrift.js';

const [PLAIN, PLAIN_DICTIONARY, RLE] = [0, 2, 3];
const [DATA_PAGE, DICTIONARY_PAGE] = [0, 2];
const [OPTIONAL, UNCOMPRESSED] = [1, 0];

const LOCAL_MICROSECONDS = struct({ 8: struct({ 1: bool(false), 2: struct({ 2: struct({}) }) }) });

/** The physical (1), converted (6) and logical (10) types that DuckDB gives each SQL type. */
const TYPES: Record<ConstantColumn['type'], Fields> = {
  BOOLEAN: { 1: i32(0) },
  INTEGER: { 1: i32(1), 6: i32(17) },
  TIMESTAMP: { 1: i32(2), 6: i32(10), 10: LOCAL_MICROSECONDS },
  DOUBLE: { 1: i32(5) },
  STRING: { 1: i32(6), 6: i32(0) },
};

export function schemaElement({ name, type }: ConstantColumn): Thrift {
  return struct({ ...TYPES[type], 3: i32(OPTIONAL), 4: binary(name) });
}

/** The column's pages for one row group, and their `ColumnMetaData` were they at the start of the file. */
export function constantChunk({ name, type, value }: ConstantColumn, rows: number): { bytes: Buffer; meta: Fields } {
  const run = (repeated: number) => [...varint(2 * rows), repeated];
  const isNull = value === null;
  const encoding = i32(isNull ? PLAIN : PLAIN_DICTIONARY);
  const dictionary = isNull
    ? Buffer.alloc(0)
    : page(DICTIONARY_PAGE, { 7: struct({ 1: i32(1), 2: i32(PLAIN) }) }, withLength(Buffer.from(value)));
  // A run says whether the rows have a value. If so, another of one bit's width gives its place in the dictionary.
  const runs = [withLength(Buffer.from(run(isNull ? 0 : 1))), Buffer.from(isNull ? [] : [1, ...run(0)])];
  const header = { 5: struct({ 1: i32(rows), 2: encoding, 3: i32(RLE), 4: i32(RLE) }) };
  const bytes = Buffer.concat([dictionary, page(DATA_PAGE, header, Buffer.concat(runs))]);
  const range = isNull ? {} : { 4: i64(1), 5: binary(value), 6: binary(value), 7: bool(true), 8: bool(true) };
  const meta = {
    1: TYPES[type][1],
    2: list([encoding]),
    3: list([binary(name)]),
    4: i32(UNCOMPRESSED),
    5: i64(rows),
    6: i64(bytes.length),
    7: i64(bytes.length),
    9: i64(dictionary.length),
    11: isNull ? undefined : i64(0),
    12: struct({ 3: i64(isNull ? rows : 0), ...range }),
  };
  return { bytes, meta };
}

function page(kind: number, header: Fields, body: Buffer): Buffer {
  return Buffer.concat([encode({ 1: i32(kind), 2: i32(body.length), 3: i32(body.length), ...header }), body]);
}

function withLength(bytes: Buffer): Buffer {
  const length = Buffer.alloc(4);
  length.writeUInt32LE(bytes.length);
  return Buffer.concat([length, bytes]);
}
