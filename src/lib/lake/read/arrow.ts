// Arrow's file format, which is also Feather's, and its stream format. Import this file with `await import()`.

import { open, type FileHandle } from 'node:fs/promises';
import { RecordBatchReader } from 'apache-arrow';
import type { DataType, Field, RecordBatch, Vector } from 'apache-arrow';
import { InputError, messageOf } from '../../core/errors.js';
import { withCodecs } from './arrow-codecs.js';
import { columnOf, type Column } from './arrow-columns.js';
import { LIMITS } from './limits.js';
import type { RawTable } from './raw-table.js';
import { checkColumnCount, GET_AGAIN, lineTooLong } from './refusals.js';
import { copySql, writeCopy, type CopyOptions } from './row-copy.js';
import { unpackingMeter } from './unpack.js';

export async function openArrow(
  path: string,
  file: string,
  options: CopyOptions & { most: number },
): Promise<RawTable> {
  const { copy, most, limit = Infinity } = options;
  const handle = await open(file);
  const read = async (): Promise<RawTable> => {
    const reader = await readerOf(path, handle);
    const { fields } = reader.schema;
    if (fields.length === 0) throw new Error('its schema has no columns');
    checkColumnCount(path, fields.length);
    const columns = fields.map(({ type }: Field<DataType>) => columnOf(type));
    await writeCopy(options, [], () => linesOf(path, batchesOf(reader), columns, { most, limit }));
    const cells = columns.map(({ fromCount }, at) => `${fromCount?.(`c${at}`) ?? `c${at}`} AS c${at}`);
    const types = columns.map(({ type, fromCount }) => (fromCount ? 'BIGINT' : type));
    return {
      format: 'Arrow',
      columns: columns.map(({ type }, at) => ({ name: fields[at].name, type })),
      sql: `SELECT ${[...cells, 'source_row', 'bad_line'].join(', ')} FROM (${copySql(copy, types)})`,
      largeGroups: false,
      synthetic: false,
      warnings: [],
    };
  };
  try {
    return await withCodecs(unpackingMeter(path, most), read);
  } catch (error) {
    // Arrow's reader checks little, so damage shows as any kind of error.
    throw error instanceof TypeError ? new Error(messageOf(error), { cause: error }) : error;
  } finally {
    await handle.close();
  }
}

/** A whole file ends as it begins, and a whole stream with an empty message. */
async function readerOf(path: string, handle: FileHandle) {
  const { size } = await handle.stat();
  const { buffer } = await handle.read(Buffer.alloc(8), 0, 8, Math.max(0, size - 8));
  const isFile = buffer.toString('latin1').endsWith('ARROW1');
  if (!isFile && buffer.toString('hex') !== 'ffffffff00000000') {
    throw new InputError(`${path} is cut off: it begins as Arrow, but its end is missing.`, GET_AGAIN);
  }
  const stream = () => handle.createReadStream({ start: 0, autoClose: false });
  return (await (isFile ? RecordBatchReader.from(handle) : RecordBatchReader.from(stream()))).open();
}

/** A file's own iterator never ends if a batch is damaged, or ends early. */
async function* batchesOf(reader: Awaited<ReturnType<typeof readerOf>>): AsyncGenerator<RecordBatch> {
  if (!reader.isFile()) {
    yield* reader;
    return;
  }
  for (let at = 0; at < reader.numRecordBatches; at++) {
    const batch = await reader.readRecordBatch(at);
    if (batch === null) throw new Error('a batch of its rows is missing');
    yield batch;
  }
}

async function* linesOf(
  path: string,
  batches: AsyncIterable<RecordBatch>,
  columns: Column[],
  { most, limit }: { most: number; limit: number },
): AsyncGenerator<string> {
  // A dictionary can give a long text to every row, so the copy is measured too.
  const meter = unpackingMeter(path, most);
  let [text, rows] = ['', 0];
  for await (const batch of batches) {
    const readers = columns.map(({ texts }, at) => {
      const vector = batch.getChildAt(at) as Vector;
      return { data: vector.data[0], textAt: texts(vector), hasNulls: vector.nullCount > 0 };
    });
    for (let row = 0; row < batch.numRows && rows < limit; row++) {
      let line = `${++rows},`;
      for (const { data, textAt, hasNulls } of readers)
        line += hasNulls && !data.getValid(row) ? ',' : `,${textAt(row)}`;
      if (line.length > LIMITS.lineBytes) throw lineTooLong(path, 'row');
      meter(line.length);
      text += `${line}\n`;
      if (text.length < LIMITS.lineBytes) continue;
      yield text;
      text = '';
    }
    if (rows >= limit) break;
  }
  yield text;
}
