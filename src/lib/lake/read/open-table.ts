import { createReadStream, createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { InputError } from '../../core/errors.js';
import type { TaskOptions } from '../../core/progress.js';
import type { Engine } from '../../engine/engine.js';
import { openCsv } from './csv.js';
import type { Source } from './find-sources.js';
import { mostUnpacked } from './limits.js';
import { openParquet } from './parquet.js';
import type { RawTable } from './raw-table.js';
import { GET_AGAIN, NotTripData, unpacksTooFar } from './refusals.js';

export const GZIP = '\x1f\x8b';
export const PARQUET = 'PAR1';
const BLOCK = 2 ** 20;

/** How files begin that turn up under the name of trip data, what they are, and what to do. */
const IMPOSTORS: [start: RegExp, what: string, remedy: string][] = [
  [/^$/, 'empty', GET_AGAIN],
  [/^(\xef\xbb\xbf)?\s*<(!doctype html|html|head|body)/i, 'an HTML page', `A download has failed. ${GET_AGAIN}`],
  [/^(\xef\xbb\xbf)?\s*<[?!a-z]/i, 'an XML page', `A download has failed. ${GET_AGAIN}`],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer', 'Fetch the real file with `git lfs pull`.'],
  [/^\s*(\{\s*"|\[\s*\{)/, 'JSON', 'Save the trips as CSV or Parquet.'],
  [/^(PK.{28}(\[Content_Types|xl\/|docProps|_rels|mimetype)|\xd0\xcf)/s, 'a workbook', 'Save its sheet as CSV.'],
  [/^PK\p{Cc}/u, 'a zip archive', 'Unzip it, and name the files in it.'],
  [/^(BZh\d|\xfd7zXZ|\(\xb5\/\xfd|7z\xbc\xaf)/, 'compressed, but not with gzip', 'Decompress it.'],
];

/** @param start A file's first bytes, one character each. */
export function refuseImpostor(path: string, start: string): void {
  const impostor = IMPOSTORS.find(([pattern]) => pattern.test(start));
  if (impostor) throw new NotTripData(path, `it is ${impostor[1]}`, impostor[2]);
}

/**
 * Opens a source, whose bytes are in `file`, by what its first bytes say it is, whatever its name. A working copy may
 * be written at `copy`.
 */
export async function openTable(
  engine: Engine,
  source: Source,
  { file, copy, limit, task }: { file: string; copy: string; limit?: number; task: TaskOptions },
): Promise<RawTable> {
  const { path } = source;
  const packed = (await startOf(plainBlocks(file))).startsWith(GZIP);
  const blocks = () => (packed ? unpackedBlocks(source, file) : plainBlocks(file));
  const start = await startOf(blocks());
  if (start.startsWith(GZIP)) throw new InputError(`${path} has been gzipped twice.`, 'Decompress it once.');
  refuseImpostor(path, start);

  let table: RawTable;
  if (start.startsWith(PARQUET)) {
    if (packed) await pipeline(blocks(), createWriteStream(copy), { signal: task.signal });
    table = await openParquet(engine, path, packed ? copy : file, limit);
  } else {
    table = await openCsv(path, blocks(), { copy, limit, task });
  }
  return packed ? { ...table, format: `${table.format}, gzip` } : table;
}

function plainBlocks(path: string): AsyncIterable<Buffer> {
  return createReadStream(path, { highWaterMark: BLOCK });
}

async function* unpackedBlocks({ path, bytes }: Source, file: string): AsyncGenerator<Buffer> {
  const gunzip = createGunzip({ chunkSize: BLOCK });
  // A failure on either side reaches the loop below, through `gunzip`.
  pipeline(createReadStream(file), gunzip).catch(() => undefined);
  let unpacked = 0;
  for await (const block of gunzip as AsyncIterable<Buffer>) {
    unpacked += block.length;
    if (unpacked > mostUnpacked(bytes)) throw unpacksTooFar(path, mostUnpacked(bytes));
    yield block;
  }
}

/** The first bytes, one character each. */
async function startOf(blocks: AsyncIterable<Buffer>): Promise<string> {
  for await (const block of blocks) return block.toString('latin1', 0, 256);
  return '';
}
