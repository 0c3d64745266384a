import {
  DeleteObjectCommand,
  GetObjectCommand,
  HeadObjectCommand,
  paginateListObjectsV2,
} from '#bundled/@aws-sdk/client-s3';
import { S3Client, type S3ClientConfig } from '#bundled/@aws-sdk/client-s3';
import { Upload } from '#bundled/@aws-sdk/lib-storage';
import { DEFAULTS_MODE, keySourceOf } from './aws-keys.js';
import { PART_BYTES, wholeSeconds, type Bucket } from './bucket.js';

/** Suits a public bucket, and keeps the client from asking a machine's metadata service for keys. */
const UNSIGNED = {
  credentials: { accessKeyId: '', secretAccessKey: '' },
  signer: { sign: <Request>(request: Request) => Promise.resolve(request) },
};

/** The client's settings. It is always given its keys, or none, and never looks for any. */
export function settingsOf(env: NodeJS.ProcessEnv): S3ClientConfig {
  const endpoint = env.AWS_ENDPOINT_URL_S3 || env.AWS_ENDPOINT_URL;
  const keys = keySourceOf(env);
  return {
    region: env.AWS_REGION || env.AWS_DEFAULT_REGION || 'us-east-1',
    defaultsMode: DEFAULTS_MODE,
    followRegionRedirects: true,
    // Other makers' services seldom have a host name for each bucket, or S3's newer checksums.
    ...(endpoint && { endpoint, forcePathStyle: true, requestChecksumCalculation: 'WHEN_REQUIRED' }),
    ...(keys ? { credentials: keys.provide } : UNSIGNED),
  };
}

/** A bucket of S3, or of a service that speaks its protocol. */
export function openBucket(Bucket: string): Bucket {
  // The client's release is pinned, so its notice about later ones is nothing that a user can act on.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
  const client = new S3Client(settingsOf(process.env));
  return {
    async *list(Prefix, abortSignal) {
      for await (const page of paginateListObjectsV2({ client }, { Bucket, Prefix }, { abortSignal })) {
        for (const { Key: key = '', Size: bytes = 0, ETag, LastModified } of page.Contents ?? []) {
          yield { key, bytes, modified: wholeSeconds(LastModified), digest: ETag };
        }
      }
    },
    async stat(Key, abortSignal) {
      const head = await client.send(new HeadObjectCommand({ Bucket, Key }), { abortSignal });
      return { key: Key, bytes: head.ContentLength ?? 0, modified: wholeSeconds(head.LastModified), digest: head.ETag };
    },
    async read(Key, abortSignal) {
      const { Body } = await client.send(new GetObjectCommand({ Bucket, Key }), { abortSignal });
      return Body as NodeJS.ReadableStream;
    },
    async write(Key, Body, signal) {
      const upload = new Upload({ client, params: { Bucket, Key, Body }, partSize: PART_BYTES, queueSize: 2 });
      signal.addEventListener('abort', () => void upload.abort());
      await upload.done();
    },
    async remove(Key, abortSignal) {
      await client.send(new DeleteObjectCommand({ Bucket, Key }), { abortSignal });
    },
  };
}
