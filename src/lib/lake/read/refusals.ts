import { codeOf, InputError, messageOf } from '../../core/errors.js';
import { bytes, count } from '../../core/format.js';
import type { TaskOptions } from '../../core/progress.js';
import { isOutOfResources } from '../store/faults.js';
import { LIMITS } from './limits.js';
import { isForeign } from './source-names.js';
import type { Found } from './source.js';

export const GET_AGAIN = 'Download or copy it again.';
const NAME_TRIPS = "Name TLC's trip records, as Parquet or CSV.";

/** A file that shows no sign of holding trips, or is of a kind that can't be looked into. */
export class NotRead extends InputError {}

/** A file that is sound, but holds something other than trips. */
export class NotTripData extends NotRead {
  constructor(path: string, cause: string, remedy = NAME_TRIPS) {
    super(`${path} is not trip data: ${cause}.`, remedy);
  }
}

/** True if the error only shows that a file which might have held trips doesn't. */
export function isPassedOver(source: Found, error: unknown): boolean {
  return source.guessed && error instanceof (isForeign(source) ? InputError : NotRead);
}

/** Refuses a source whose listing has shown that it can't be read. */
export function refuseIfKnown({ refusal }: Found): void {
  if (refusal) throw new NotRead(refusal.problem, refusal.remedy);
}

/** A script or a page of notes may well name the columns of trips. */
export function refuseForeignText(source: Found, format: string): void {
  if (!isForeign(source) || (format !== 'CSV' && format !== 'JSON')) return;
  throw new NotTripData(source.path, 'neither its name nor its first bytes are those of data', 'If it is, name it.');
}

export function lineTooLong(path: string, line = 'line'): InputError {
  return new InputError(
    `${path} has a ${line} longer than the limit of ${bytes(LIMITS.lineBytes)}.`,
    `Check that it has a ${line} for each trip.`,
  );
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
    'If it does hold trips, save it uncompressed, and without columns of long text.',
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
