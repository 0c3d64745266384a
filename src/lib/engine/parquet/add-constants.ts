// DuckDB takes as long over a column of nulls, or of one text, as over any other, and half of bronze's columns are
// such. So it writes the others, and these are put in afterwards, at a few bytes for each row group.

import { open, type FileHandle } from 'node:fs/promises';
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

/**
 * Adds columns, in place, to a file that DuckDB wrote with no nested columns or Bloom filters. A row group stays in one
 * piece, since Spark gives it to the task in whose part of the file its middle lies.
 */
export async function addConstants(path: string, constants: readonly ConstantColumn[]): Promise<void> {
  const file = await open(path, 'r+');
  try {
    const end = (await file.stat()).size - 8;
    const footerBytes = (await read(file, end, Buffer.alloc(4))).readUInt32LE();
    const footer = decode(await read(file, end - footerBytes, Buffer.alloc(footerBytes)));
    let offset = MAGIC.length;
    const moves = itemsOf(footer[FILE.rowGroups]).map((group) => {
      const move = widen(fieldsOf(group), constants, offset);
      offset += numberOf(fieldsOf(group)[GROUP.bytes]);
      return move;
    });
    const [narrow, wide] = (['length', 'wideLength'] as const).map((size) =>
      Buffer.allocUnsafe(moves.reduce((most, move) => Math.max(most, move[size]), 0)),
    );
    // Every group moves towards the end, so the last goes first.
    for (const { from, length, to, pages } of moves.reverse()) {
      const pieces = pages(await read(file, from, narrow.subarray(0, length)));
      const filled = pieces.reduce((at, piece) => at + piece.copy(wide, at), 0);
      await write(file, to, wide.subarray(0, filled));
    }

    const [root, ...written] = itemsOf(footer[FILE.schema]);
    const columns = among(written, constants, schemaElement);
    footer[FILE.schema] = list([struct({ ...fieldsOf(root), [CHILDREN]: i32(columns.length) }), ...columns]);
    footer[FILE.columnOrders] = list(columns.map(() => struct({ 1: struct({}) })));
    const [bytes, length] = [encode(footer), Buffer.alloc(4)];
    length.writeUInt32LE(bytes.length);
    await write(file, offset, Buffer.concat([bytes, length, MAGIC]));
    await file.truncate(offset + bytes.length + 8);
  } finally {
    await file.close();
  }
}

/** Changes a row group's entry in the footer to that of a wider one at `to`, and says how to make its pages. */
function widen(group: Fields, constants: readonly ConstantColumn[], to: number) {
  const metas = itemsOf(group[GROUP.columns]).map((chunk) => fieldsOf(fieldsOf(chunk)[CHUNK.meta]));
  const from = startOf(metas[0]);
  const spans = metas.map((meta) => {
    const start = startOf(meta) - from;
    return { meta, start, end: start + numberOf(meta[META.bytes]) };
  });
  const chunks = among<(typeof spans)[number] | ReturnType<typeof constantChunk>>(spans, constants, (column) =>
    constantChunk(column, numberOf(group[GROUP.rows])),
  );
  let offset = to;
  for (const { meta } of chunks) {
    meta[META.data] = i64(offset + numberOf(meta[META.data]) - startOf(meta));
    meta[META.dictionary] &&= i64(offset);
    offset += numberOf(meta[META.bytes]);
  }
  group[GROUP.columns] = list(chunks.map(({ meta }) => struct({ [CHUNK.offset]: i64(0), [CHUNK.meta]: struct(meta) })));
  group[GROUP.rawBytes] = i64(chunks.reduce((sum, { meta }) => sum + numberOf(meta[META.rawBytes]), 0));
  group[GROUP.offset] = i64(to);
  group[GROUP.bytes] = i64(offset - to);
  const pages = (written: Buffer) =>
    chunks.map((chunk) => ('bytes' in chunk ? chunk.bytes : written.subarray(chunk.start, chunk.end)));
  return { from, length: spans[spans.length - 1].end, to, wideLength: offset - to, pages };
}

function among<Item>(
  written: Item[],
  constants: readonly ConstantColumn[],
  make: (column: ConstantColumn) => Item,
): Item[] {
  return constants
    .toSorted((a, b) => a.at - b.at)
    .reduce((all, each) => all.toSpliced(each.at, 0, make(each)), written);
}

async function read(file: FileHandle, start: number, into: Buffer): Promise<Buffer> {
  const { bytesRead } = await file.read(into, 0, into.length, start);
  if (bytesRead < into.length) throw new Error('A Parquet file that was just written is cut off.');
  return into;
}

/** A disk that fills takes a part, and refuses only the next write. */
async function write(file: FileHandle, start: number, bytes: Buffer): Promise<void> {
  for (let done = 0; done < bytes.length;) {
    done += (await file.write(bytes, done, bytes.length - done, start + done)).bytesWritten;
  }
}

function startOf(meta: Fields): number {
  return numberOf(meta[META.dictionary] ?? meta[META.data]);
}
