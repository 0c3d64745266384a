import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { unpacksTooFar } from './refusals.js';

const BLOCK = 2 ** 20;

/** Four bytes of zstd can stand for 128 kB, and what one step gives is held in memory. */
const ZSTD_STEP = 2048;

export function plainBlocks(file: string): AsyncIterable<Buffer> {
  return createReadStream(file, { highWaterMark: BLOCK });
}

/** Counts the bytes that a file unpacks to, and refuses it once they are over `most`. */
export function unpackingMeter(path: string, most: number): (bytes: number) => void {
  let unpacked = 0;
  return (bytes) => {
    unpacked += bytes;
    if (unpacked > most) throw unpacksTooFar(path, most);
  };
}

export async function* unpackedBlocks(
  file: string,
  packing: 'gzip' | 'zstd',
  meter: (bytes: number) => void,
): AsyncGenerator<Buffer> {
  for await (const block of packing === 'gzip' ? gzipBlocks(file) : zstdBlocks(file)) {
    meter(block.length);
    yield block;
  }
}

function gzipBlocks(file: string): AsyncIterable<Buffer> {
  const gunzip = createGunzip({ chunkSize: BLOCK });
  // A failure on either side reaches the reader, through `gunzip`.
  pipeline(createReadStream(file), gunzip).catch(() => undefined);
  return gunzip;
}

/** Node has zstd of its own only from 22.15. */
async function* zstdBlocks(file: string): AsyncGenerator<Buffer> {
  const { Decompress } = await import('fzstd');
  const ready: Buffer[] = [];
  const decoder = new Decompress((data) => data.length > 0 && ready.push(Buffer.from(data)));
  for await (const block of plainBlocks(file)) {
    for (let at = 0; at < block.length; at += ZSTD_STEP) {
      decoder.push(block.subarray(at, at + ZSTD_STEP));
      yield* ready.splice(0);
    }
  }
  decoder.push(new Uint8Array(), true);
  yield* ready;
}
