import { DeleteObjectCommand, GetObjectCommand, paginateListObjectsV2, S3Client } from '@aws-sdk/client-s3';
import { Upload } from '@aws-sdk/lib-storage';
import { PART_BYTES, wholeSeconds, type Bucket } from './bucket.js';

const CREDENTIALS = /^AWS_(ACCESS_KEY_ID|PROFILE|WEB_IDENTITY_TOKEN_FILE|CONTAINER_CREDENTIALS_\w+_URI)$/;

/** Suits a public bucket, and keeps the client from asking a machine's metadata service for keys. */
const UNSIGNED = {
  credentials: { accessKeyId: '', secretAccessKey: '' },
  signer: { sign: <Request>(request: Request) => Promise.resolve(request) },
};

/** A bucket of S3, or of a service that speaks its protocol. */
export function openBucket(Bucket: string): Bucket {
  const { env } = process;
  // The client's release is pinned, so its notice about later ones is nothing that a user can act on.
  env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
  const endpoint = env.AWS_ENDPOINT_URL_S3 ?? env.AWS_ENDPOINT_URL;
  const client = new S3Client({
    region: env.AWS_REGION ?? env.AWS_DEFAULT_REGION ?? 'us-east-1',
    followRegionRedirects: true,
    // Other makers' services seldom have a host name for each bucket, or S3's newer checksums.
    ...(endpoint && { endpoint, forcePathStyle: true, requestChecksumCalculation: 'WHEN_REQUIRED' }),
    ...(Object.keys(env).some((name) => CREDENTIALS.test(name) && env[name]) ? {} : UNSIGNED),
  });
  return {
    async *list(Prefix, abortSignal) {
      for await (const page of paginateListObjectsV2({ client }, { Bucket, Prefix }, { abortSignal })) {
        for (const { Key: key = '', Size: bytes = 0, ETag, LastModified } of page.Contents ?? []) {
          yield { key, bytes, modified: wholeSeconds(LastModified), digest: ETag };
        }
      }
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
