import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';

/** A digest of a file's bytes, from its path or its blocks. */
export async function digestOf(file: string | AsyncIterable<Buffer>, signal?: AbortSignal): Promise<string> {
  const hash = createHash('sha256');
  for await (const block of typeof file === 'string' ? createReadStream(file, { highWaterMark: 2 ** 20 }) : file) {
    signal?.throwIfAborted();
    hash.update(block as Buffer);
  }
  return hash.digest('hex').slice(0, 32);
}
