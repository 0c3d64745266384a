import { codeOf, InputError, messageOf, Unavailable } from '../core/errors.js';
import { urlParts } from '../core/location.js';
import type { Bucket } from './bucket.js';

interface Cloud {
  /** Its client is loaded only when a URL names it. */
  load(): Promise<{ openBucket(name: string): Bucket }>;
  /** The environment variables that give its keys, and its address. */
  keys: string;
  address: string;
}

const S3: Cloud = {
  load: () => import('./s3.js'),
  keys: 'AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE',
  address: 'AWS_ENDPOINT_URL',
};

const CLOUDS = new Map<string, Cloud>([
  ['s3', S3],
  ['s3a', S3],
  ['gs', { load: () => import('./gcs.js'), keys: 'GOOGLE_APPLICATION_CREDENTIALS', address: 'STORAGE_EMULATOR_HOST' }],
  [
    'az',
    {
      load: () => import('./azure.js'),
      keys: 'AZURE_STORAGE_CONNECTION_STRING, or AZURE_STORAGE_ACCOUNT and AZURE_STORAGE_KEY',
      address: 'AZURE_STORAGE_CONNECTION_STRING',
    },
  ],
]);

export function cloudOf(url: string): Cloud {
  const { scheme, host } = urlParts(url);
  const cloud = CLOUDS.get(scheme);
  if (cloud && /^[\w.-]+$/.test(host)) return cloud;
  if (cloud) throw new InputError(`${url} names no bucket.`, `Write it as ${scheme}://bucket/folder.`);
  throw new InputError(
    `${url} is not a path, nor in a bucket of s3://, gs:// or az://.`,
    scheme.startsWith('http')
      ? 'Save the file first; `taxilab download` fetches TLC’s.'
      : 'Name one of those, or add --engine spark for a cluster’s own storage.',
  );
}

/** What each cloud's client adds to its errors. */
interface CloudError extends Error {
  $metadata?: { httpStatusCode?: number };
  statusCode?: number;
  code?: unknown;
}

/** The HTTP status of a failed call, if it was answered. */
export function statusOf(error: unknown): number | undefined {
  if (!(error instanceof Error)) return undefined;
  const { $metadata, statusCode, code }: CloudError = error;
  return $metadata?.httpStatusCode ?? statusCode ?? (typeof code === 'number' ? code : undefined);
}

/** The error to show for a failed call. A client's own may hold a signed URL, so that is left out. */
export function bucketFault(error: unknown, url: string): unknown {
  if (error instanceof InputError || !(error instanceof Error)) return error;
  // A failure of the local disk.
  if ('syscall' in error && /^(open|read|write|mkdir|rename)$/.test(String(error.syscall)) && !isDropped(error))
    return error;
  const { scheme, host } = urlParts(url);
  const [bucket, { keys, address }] = [`${scheme}://${host}`, cloudOf(url)];
  const [status, { name }] = [statusOf(error), error];
  const cause = codeOf(error) ?? (name === 'Error' ? messageOf(error).split(/[\n?]/)[0].slice(0, 120) : name);
  if (status === 401 || status === 403 || /Credentials|Token|invalid_grant/.test(cause)) {
    return new Unavailable(`Access to ${url} was refused (${cause}).`, `Check ${keys}, and what that key may do.`);
  }
  if (status === 404 && /NoSuchKey|BlobNotFound|No such object/.test(cause)) {
    return new InputError(`${url} is gone.`, 'Run the command again.');
  }
  if (status === 404) return new Unavailable(`There is no bucket ${bucket}.`, 'Check its name, or create it.');
  return new Unavailable(
    `${bucket} ${status === undefined || status < 300 ? "can't be reached" : `answered with status ${status}`} (${cause}).`,
    `Check the network, and ${address} if it is set; then run the command again.`,
  );
}

/** True if a connection broke, and another try may do. */
export function isDropped(error: unknown): boolean {
  return /^(ECONNRESET|EPIPE|ERR_STREAM_PREMATURE_CLOSE)$/.test(codeOf(error) ?? '');
}
