import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';

/** A digest of a file's bytes. */
export async function digestOf(path: string, signal?: AbortSignal): Promise<string> {
  const hash = createHash('sha256');
  for await (const block of createReadStream(path, { highWaterMark: 2 ** 20 })) {
    signal?.throwIfAborted();
    hash.update(block as Buffer);
  }
  return hash.digest('hex').slice(0, 32);
}
