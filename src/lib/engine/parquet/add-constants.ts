// DuckDB takes as long over a column of nulls, or of one text, as over any other, and half of bronze's columns are
// such. So it writes the others, and these are put in afterwards, at a few bytes for each row group.

import { open, writeFile, type FileHandle } from 'node:fs/promises';
import type { ConstantColumn } from '../engine.js';
import { constantChunk, schemaElement } from './constant-chunk.js';
import { decode, encode, fieldsOf, i32, i64, itemsOf, list, numberOf, struct, type Fields } from './thrift.js';

const MAGIC = Buffer.from('PAR1');

// The fields that change, as the format's parquet.thrift numbers them.
const FILE = { schema: 2, rowGroups: 4, columnOrders: 7 };
const GROUP = { columns: 1, rawBytes: 2, rows: 3, offset: 5, bytes: 6 };
const CHUNK = { offset: 2, meta: 3 };
const META = { rawBytes: 6, bytes: 7, data: 9, dictionary: 11 };
const CHILDREN = 5;

/** Copies a file that DuckDB wrote, with no nested columns or Bloom filters, and adds columns to it. */
export async function addConstants(from: string, to: string, constants: readonly ConstantColumn[]): Promise<void> {
  const file = await open(from);
  try {
    await writeFile(to, widened(file, constants));
  } finally {
    await file.close();
  }
}

/** A row group stays in one piece: Spark gives it to the task in whose part of the file its middle lies. */
async function* widened(file: FileHandle, constants: readonly ConstantColumn[]): AsyncGenerator<Buffer> {
  const read = async (start: number, length: number) => {
    const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(length), 0, length, start);
    if (bytesRead < length) throw new Error('A Parquet file that was just written is cut off.');
    return buffer;
  };
  const among = <Item>(written: Item[], make: (column: ConstantColumn) => Item) =>
    constants.toSorted((a, b) => a.at - b.at).reduce((all, each) => all.toSpliced(each.at, 0, make(each)), written);
  const end = (await file.stat()).size - 8;
  const footerBytes = (await read(end, 4)).readUInt32LE();
  const footer = decode(await read(end - footerBytes, footerBytes));

  yield MAGIC;
  let offset = MAGIC.length;
  for (const group of itemsOf(footer[FILE.rowGroups]).map(fieldsOf)) {
    const metas = itemsOf(group[GROUP.columns]).map((chunk) => fieldsOf(fieldsOf(chunk)[CHUNK.meta]));
    const endOf = (meta: Fields) => startOf(meta) + numberOf(meta[META.bytes]);
    const first = startOf(metas[0]);
    const pages = await read(first, endOf(metas[metas.length - 1]) - first);
    const chunks = among(
      metas.map((meta) => ({ meta, bytes: pages.subarray(startOf(meta) - first, endOf(meta) - first) })),
      (column) => constantChunk(column, numberOf(group[GROUP.rows])),
    );
    group[GROUP.offset] = i64(offset);
    for (const { meta, bytes } of chunks) {
      meta[META.data] = i64(offset + numberOf(meta[META.data]) - startOf(meta));
      meta[META.dictionary] &&= i64(offset);
      offset += bytes.length;
    }
    const sumOf = (field: number) => i64(chunks.reduce((sum, { meta }) => sum + numberOf(meta[field]), 0));
    group[GROUP.columns] = list(
      chunks.map(({ meta }) => struct({ [CHUNK.offset]: i64(0), [CHUNK.meta]: struct(meta) })),
    );
    group[GROUP.rawBytes] = sumOf(META.rawBytes);
    group[GROUP.bytes] = sumOf(META.bytes);
    yield Buffer.concat(chunks.map(({ bytes }) => bytes));
  }

  const [root, ...written] = itemsOf(footer[FILE.schema]);
  const columns = among(written, schemaElement);
  footer[FILE.schema] = list([struct({ ...fieldsOf(root), [CHILDREN]: i32(columns.length) }), ...columns]);
  footer[FILE.columnOrders] = list(columns.map(() => struct({ 1: struct({}) })));
  const bytes = encode(footer);
  const length = Buffer.alloc(4);
  length.writeUInt32LE(bytes.length);
  yield Buffer.concat([bytes, length, MAGIC]);
}

function startOf(meta: Fields): number {
  return numberOf(meta[META.dictionary] ?? meta[META.data]);
}
