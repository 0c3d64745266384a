import { existsSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { Storage, type File, type FileMetadata } from '@google-cloud/storage';
import { Unavailable } from '../core/errors.js';
import { wholeSeconds, type Bucket, type BucketObject } from './bucket.js';

/** A bucket of Google Cloud Storage. */
export function openBucket(name: string): Bucket {
  const { GOOGLE_APPLICATION_CREDENTIALS: keyFilename, STORAGE_EMULATOR_HOST: emulator } = process.env;
  if (!emulator && !(keyFilename && existsSync(keyFilename))) {
    throw new Unavailable(
      `There are no credentials for gs://${name}.`,
      'Set GOOGLE_APPLICATION_CREDENTIALS to the path of a key file, such as `gcloud auth application-default login` writes.',
    );
  }
  const bucket = new Storage({
    keyFilename,
    // Objects belong to no project. Naming one keeps the client from asking a machine's metadata service.
    projectId: 'taxilab',
    timeout: 30_000,
    retryOptions: { maxRetries: 2, maxRetryDelay: 2 },
  }).bucket(name);
  return {
    async *list(prefix) {
      for await (const file of bucket.getFilesStream({ prefix }) as AsyncIterable<File>)
        yield objectOf(file.name, file.metadata);
    },
    stat: async (key) => objectOf(key, (await bucket.file(key).getMetadata())[0]),
    read: (key) => Promise.resolve(bucket.file(key).createReadStream()),
    write: (key, body, signal) => pipeline(body, bucket.file(key).createWriteStream({ resumable: false }), { signal }),
    async remove(key) {
      await bucket.file(key).delete({ ignoreNotFound: true });
    },
  };
}

function objectOf(key: string, { size, updated, md5Hash }: FileMetadata): BucketObject {
  return { key, bytes: Number(size), modified: wholeSeconds(updated), digest: md5Hash };
}
