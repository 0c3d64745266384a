import { open, rm, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { InputError } from '../../core/errors.js';
import { renameFile } from '../../core/files.js';
import { bytes } from '../../core/format.js';
import { step } from '../../core/progress.js';
import { faultOf } from './checks.js';
import { partialPath, readReceipt, savedAs, writeReceipt } from './receipts.js';
import type { Receipt, Version } from './receipts.js';
import { expectUnpublished, request } from './request.js';
import type { Answer, RequestOptions } from './request.js';
import { Setback, withRetries } from './retry.js';
import type { RetryOptions } from './retry.js';

/** `current`: the copy at hand is the published one. `kept`: it is sound, but could not be compared with that. */
export type FileStatus = 'downloaded' | 'current' | 'kept' | 'unpublished';

export type FetchOptions = RetryOptions & RequestOptions;

/** TLC's largest file is about 0.6 GB. */
const MAX_BYTES = 4e9;

const statOf = (path: string) => stat(path).catch(() => undefined);

/** Brings the file at `path` up to date with `url`. It appears whole and checked, or not at all. */
export async function fetchFile(url: URL, path: string, options: FetchOptions): Promise<FileStatus> {
  const present = await statOf(path);
  const own = present && savedAs(await readReceipt(path), present);
  if (present && !own) return 'kept';
  const saved = own ? [own] : [];
  const partial = partialPath(path);
  let furthest = 0;

  async function attempt(): Promise<FileStatus> {
    const begun = (await readReceipt(path)).partial;
    const resumeIf = begun?.etag?.startsWith('"') ? begun.etag : begun?.modified;
    const from = resumeIf === undefined ? 0 : ((await statOf(partial))?.size ?? 0);
    furthest = Math.max(furthest, from);
    const headers = {
      ...unlessUnchanged(own),
      ...(resumeIf && from > 0 ? { range: `bytes=${from}-`, 'if-range': resumeIf } : {}),
    };
    return request(url, headers, options, async (answer) => {
      if (answer.status === 304 && own) return 'current';
      const version = versionOf(answer);
      const fits = answer.headers.get('content-range')?.startsWith(`bytes ${from}-`) && version.etag === begun?.etag;
      if (answer.status === 416 || (answer.status === 206 && !fits)) {
        await rm(partial, { force: true });
        throw new Setback('the server could not resume the file', { waitSeconds: 0 });
      }
      if (answer.status !== 200 && answer.status !== 206) {
        await expectUnpublished(url, answer);
        return own ? 'kept' : 'unpublished';
      }
      if (answer.status === 200) await rm(partial, { force: true });
      await writeReceipt(path, { saved, partial: version });
      await receive(answer, path, options).catch(async (error: unknown) => {
        if (!(error instanceof Setback)) throw error;
        throw new Setback(error.message, { advanced: ((await statOf(partial))?.size ?? 0) > furthest });
      });
      await install(path, version, saved);
      return 'downloaded';
    });
  }

  return withRetries(url, options, attempt);
}

/** Refuses a file that is neither `download`'s own nor what its name says: it would pass for TLC's. */
export async function checkPlace(path: string): Promise<void> {
  const present = await statOf(path);
  if (!present || savedAs(await readReceipt(path), present)) return;
  const fault = present.isFile() ? await faultOf(path) : 'is not a file';
  if (fault === undefined) return;
  throw new InputError(`${path} is in the way: it ${fault}.`, 'Remove it, or give --save another folder.');
}

function versionOf({ headers }: Answer): Version {
  return { etag: headers.get('etag') ?? undefined, modified: headers.get('last-modified') ?? undefined };
}

function unlessUnchanged({ etag, modified }: Version = {}): Record<string, string> {
  if (etag !== undefined) return { 'if-none-match': etag };
  return modified === undefined ? {} : { 'if-modified-since': modified };
}

/** Appends the answer's body to the partial file. */
async function receive({ headers, body }: Answer, path: string, options: FetchOptions): Promise<void> {
  const file = await open(partialPath(path), 'a');
  try {
    let { size } = await file.stat();
    const total = headers.has('content-length') ? size + Number(headers.get('content-length')) : undefined;
    const message = `Downloading ${basename(path)}${total === undefined ? '' : ` (${bytes(total)})`}`;
    for await (const chunk of body) {
      if (Math.max(total ?? 0, (size += chunk.length)) > MAX_BYTES) {
        await file.truncate();
        throw new InputError(`The server's ${basename(path)} is over ${bytes(MAX_BYTES)}.`, 'Check --base-url.');
      }
      await file.appendFile(chunk);
      step(options, message, size, total);
    }
    await file.sync();
  } finally {
    await file.close();
  }
}

/** Checks the partial file and moves it into place. The receipt comes first, so that a kill can't orphan the file. */
async function install(path: string, version: Version, saved: Receipt['saved']): Promise<void> {
  const partial = partialPath(path);
  const fault = await faultOf(partial);
  if (fault !== undefined) {
    await rm(partial);
    throw new Setback(`what the server sent ${fault}`);
  }
  const { size, mtimeMs } = await stat(partial);
  await writeReceipt(path, { saved: [{ ...version, size, mtimeMs }, ...saved] });
  await renameFile(partial, path);
}
