import { codeOf, InputError, messageOf } from '../../core/errors.js';
import { bytes, count } from '../../core/format.js';
import type { TaskOptions } from '../../core/progress.js';
import { isOutOfResources } from '../store/faults.js';
import { LIMITS } from './limits.js';

export const GET_AGAIN = 'Download or copy it again.';
const NAME_TRIPS = "Name TLC's trip records, as Parquet or CSV.";

/** A file that is sound, but holds something other than trips. */
export class NotTripData extends InputError {
  constructor(path: string, cause: string, remedy = NAME_TRIPS) {
    super(`${path} is not trip data: ${cause}.`, remedy);
  }
}

/** True if the error only shows that a file which might have held trips doesn't. */
export function isPassedOver(source: { guessed: boolean }, error: unknown): boolean {
  return source.guessed && error instanceof NotTripData;
}

export function checkColumnCount(path: string, columns: number): void {
  if (columns <= LIMITS.columns) return;
  throw new InputError(
    `${path} has ${count(columns)} columns, over the limit of ${count(LIMITS.columns)}.`,
    'Save it with the trips’ own columns only.',
  );
}

export function unpacksTooFar(path: string, most: number): InputError {
  return new InputError(
    `${path} decompresses to over ${bytes(most)}, the limit for a file of its size.`,
    'If it does hold trips, save it uncompressed.',
  );
}

export function notForSpark(path: string, why: string): InputError {
  return new InputError(
    `Spark can't read ${path}: ${why}.`,
    'Run `taxilab ingest` without --engine spark; Spark can then work on the tiers that it builds.',
  );
}

/** Runs `read`, and blames the file for what goes wrong, unless the machine or a stop is the cause. */
export async function readingFile<Result>(
  path: string,
  task: TaskOptions,
  read: () => Promise<Result>,
): Promise<Result> {
  try {
    return await read();
  } catch (cause) {
    task.signal?.throwIfAborted();
    const isOurFault = cause instanceof TypeError || /^(Parser|Binder|Catalog) Error/.test(messageOf(cause));
    if (cause instanceof InputError || isOutOfResources(cause) || isOurFault) throw cause;
    const code = codeOf(cause);
    if (code === 'ENOENT') throw new InputError(`${path} is gone.`, 'Name the data again with --data.', { cause });
    if (code === 'EACCES' || code === 'EPERM') {
      throw new InputError(`${path} can't be read: permission is denied.`, 'Allow reading it.', { cause });
    }
    const detail = messageOf(cause).split('\n')[0].slice(0, 200);
    throw new InputError(`${path} is cut off or damaged (${detail}).`, GET_AGAIN, { cause });
  }
}
