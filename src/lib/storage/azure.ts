import { BlobServiceClient, StorageSharedKeyCredential } from '#bundled/@azure/storage-blob';
import { Unavailable } from '../core/errors.js';
import { PART_BYTES, wholeSeconds, type Bucket, type BucketObject } from './bucket.js';

const OPTIONS = { retryOptions: { maxTries: 3, retryDelayInMs: 500 } };

/** A container of Azure Blob Storage. */
export function openBucket(name: string): Bucket {
  const container = serviceFor(name).getContainerClient(name);
  return {
    async *list(prefix, abortSignal) {
      for await (const { name: key, properties } of container.listBlobsFlat({ prefix, abortSignal })) {
        yield objectOf(key, properties);
      }
    },
    stat: async (key, abortSignal) => objectOf(key, await container.getBlobClient(key).getProperties({ abortSignal })),
    async read(key, abortSignal) {
      const { readableStreamBody } = await container.getBlobClient(key).download(0, undefined, { abortSignal });
      return readableStreamBody as NodeJS.ReadableStream;
    },
    async write(key, body, abortSignal) {
      await container.getBlockBlobClient(key).uploadStream(body, PART_BYTES, 2, { abortSignal });
    },
    async remove(key, abortSignal) {
      await container.getBlobClient(key).deleteIfExists({ abortSignal });
    },
  };
}

function objectOf(
  key: string,
  facts: { contentLength?: number; lastModified?: Date; contentMD5?: Uint8Array },
): BucketObject {
  const { contentLength: bytes = 0, lastModified, contentMD5 } = facts;
  const digest = contentMD5?.length ? Buffer.from(contentMD5).toString('hex') : undefined;
  return { key, bytes, modified: wholeSeconds(lastModified), digest };
}

function serviceFor(container: string): BlobServiceClient {
  const { env } = process;
  if (env.AZURE_STORAGE_CONNECTION_STRING) {
    try {
      return BlobServiceClient.fromConnectionString(env.AZURE_STORAGE_CONNECTION_STRING, OPTIONS);
    } catch {
      // The client's own error may repeat the key.
      throw new Unavailable(
        "AZURE_STORAGE_CONNECTION_STRING can't be read.",
        'Copy it again from the storage account.',
      );
    }
  }
  const account = env.AZURE_STORAGE_ACCOUNT || env.AZURE_STORAGE_ACCOUNT_NAME || '';
  if (!/^[a-z\d]+$/.test(account)) {
    throw new Unavailable(
      `No storage account is named for az://${container}.`,
      'Set AZURE_STORAGE_CONNECTION_STRING, or AZURE_STORAGE_ACCOUNT with AZURE_STORAGE_KEY or AZURE_STORAGE_SAS_TOKEN.',
    );
  }
  const key = env.AZURE_STORAGE_KEY || env.AZURE_STORAGE_ACCOUNT_KEY;
  const signature = key ? '' : (env.AZURE_STORAGE_SAS_TOKEN?.replace(/^\??(?=.)/, '?') ?? '');
  const credential = key ? new StorageSharedKeyCredential(account, key) : undefined;
  return new BlobServiceClient(`https://${account}.blob.core.windows.net${signature}`, credential, OPTIONS);
}
