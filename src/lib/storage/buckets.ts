import { once } from 'node:events';
import { createReadStream, createWriteStream } from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { replaceFile } from '../core/files.js';
import { urlParts, withKey } from '../core/location.js';
import type { TaskOptions } from '../core/progress.js';
import type { Bucket, BucketObject } from './bucket.js';
import { bucketFault, cloudOf, isDropped, statusOf } from './clouds.js';
import type { Storage, StoredObject } from './storage.js';

export interface BucketOptions extends TaskOptions {
  /** How long a call may make no progress. Default 30 seconds, and ten times that for an upload, which moves in parts. */
  patienceMs?: number;
}

const TRIES = 3;

interface Call {
  bucket: Bucket;
  key: string;
  signal: AbortSignal;
  /** Passes items on, each as a sign of progress. */
  watched: <Item>(items: AsyncIterable<Item>) => AsyncGenerator<Item>;
}

/** The buckets of S3, Google Cloud Storage and Azure, as this process reaches them. */
export class Buckets implements Storage {
  private readonly open = new Map<string, Bucket>();

  constructor(private readonly options: BucketOptions = {}) {}

  /** Asks no more than it must, since a key may be limited to reading, or to what lies below a prefix. */
  list(url: string): Promise<StoredObject[]> {
    return this.call(url, 1, async ({ bucket, key: name, signal, watched }) => {
      const named = name === '' ? undefined : await bucket.stat(name, signal).catch(unlessNoObject);
      const objects: StoredObject[] = [];
      const add = ({ key, ...facts }: BucketObject) => objects.push({ url: withKey(url, key), ...facts });
      if (named) add(named);
      if (named && named.bytes > 0) return objects;
      for await (const object of watched(bucket.list(name && `${name}/`, signal))) {
        if (!object.key.endsWith('/')) add(object);
      }
      // Some tools mark a folder with an empty object of its name.
      return objects.filter((one) => one.bytes > 0 || !objects.some((other) => other.url.startsWith(`${one.url}/`)));
    });
  }

  download(url: string, path: string): Promise<void> {
    return this.call(url, 1, ({ bucket, key, signal, watched }) =>
      replaceFile(path, async (temporary) => {
        await pipeline(await bucket.read(key, signal), watched, createWriteStream(temporary), { signal });
      }),
    );
  }

  upload(path: string, url: string): Promise<void> {
    return this.call(url, 10, ({ bucket, key, signal, watched }) =>
      bucket.write(key, Readable.from(watched(createReadStream(path)), { objectMode: false }), signal),
    );
  }

  remove(url: string): Promise<void> {
    return this.call(url, 1, ({ bucket, key, signal }) => bucket.remove(key, signal));
  }

  /** Bounds a call in time, tries it again if its connection breaks, and explains a failure. */
  private async call<Result>(url: string, slowness: number, work: (call: Call) => Promise<Result>): Promise<Result> {
    const { signal: stop, patienceMs = 30_000 } = this.options;
    stop?.throwIfAborted();
    const bucket = await this.bucketOf(url);
    const silence = new AbortController();
    const signal = AbortSignal.any([silence.signal, ...(stop ? [stop] : [])]);
    const timer = setTimeout(() => {
      silence.abort(new Error('no answer'));
    }, patienceMs * slowness);
    async function* watched<Item>(items: AsyncIterable<Item>) {
      for await (const item of items) {
        timer.refresh();
        yield item;
      }
    }
    // Not every client heeds a signal.
    const aborted = once(signal, 'abort').then(() => Promise.reject(signal.reason as Error));
    try {
      for (let tries = 1; ; tries++) {
        try {
          return await Promise.race([work({ bucket, key: urlParts(url).key, signal, watched }), aborted]);
        } catch (error) {
          stop?.throwIfAborted();
          if (tries === TRIES || !isDropped(error)) throw bucketFault(signal.aborted ? signal.reason : error, url);
        }
      }
    } finally {
      clearTimeout(timer);
    }
  }

  private async bucketOf(url: string): Promise<Bucket> {
    const root = withKey(url, '');
    const bucket = this.open.get(root) ?? (await cloudOf(url).load()).openBucket(urlParts(url).host);
    this.open.set(root, bucket);
    return bucket;
  }
}

/** A folder's name is no object, which a service may also tell by a refusal. If more is wrong, the listing says so. */
function unlessNoObject(error: unknown): undefined {
  const status = statusOf(error) ?? 0;
  if (status < 400 || status >= 500) throw error;
}
