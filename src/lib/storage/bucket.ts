import type { Readable } from 'node:stream';
import type { StoredObject } from './storage.js';

export type BucketObject = Omit<StoredObject, 'url'> & { key: string };

/** One bucket, through its cloud's own client. */
export interface Bucket {
  /** The objects whose keys begin so. */
  list(prefix: string, signal: AbortSignal): AsyncIterable<BucketObject>;
  /** One object, with no listing. It throws if there is none. */
  stat(key: string, signal: AbortSignal): Promise<BucketObject>;
  read(key: string, signal: AbortSignal): Promise<NodeJS.ReadableStream>;
  /** The object appears whole, or not at all. */
  write(key: string, body: Readable, signal: AbortSignal): Promise<void>;
  remove(key: string, signal: AbortSignal): Promise<void>;
}

/** An upload holds two parts of this size in memory. */
export const PART_BYTES = 8 * 2 ** 20;

export function wholeSeconds(time: Date | string | undefined): number {
  return Math.floor(new Date(time ?? 0).getTime() / 1000);
}
