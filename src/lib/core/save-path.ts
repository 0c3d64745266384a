import { stat } from 'node:fs/promises';
import { codeOf, InputError } from './errors.js';
import { replaceFile } from './files.js';
import { isUrl } from './location.js';

const ANOTHER = 'Give --save another name.';

/** Refuses a path that holds anything but an empty file, or what `isOurs` knows for an earlier result of the same kind. */
export async function checkSavePath(path: string, isOurs: () => Promise<boolean>): Promise<void> {
  const entry = await stat(path).catch(() => undefined);
  if (entry === undefined) return;
  if (!entry.isFile()) throw new InputError(`${path} is not a file.`, ANOTHER);
  if (entry.size > 0 && !(await isOurs().catch(() => false))) {
    throw new InputError(`${path} exists, and taxilab overwrites only its own earlier results.`, ANOTHER);
  }
}

/** Refuses a path that is one of the input files, under whatever name or link. */
export async function checkNotInput(path: string, inputs: readonly { path: string }[]): Promise<void> {
  const output = await stat(path, { bigint: true }).catch(() => undefined);
  if (output === undefined) return;
  for (const input of inputs.filter((each) => !isUrl(each.path))) {
    const { dev, ino } = await stat(input.path, { bigint: true });
    if (dev === output.dev && ino === output.ino) throw new InputError(`${path} is one of the input files.`, ANOTHER);
  }
}

/** Writes a whole file or nothing. A place that can't be written to is the user's to mend. */
export async function saveTo(path: string, write: (temporary: string) => Promise<unknown>): Promise<void> {
  try {
    await replaceFile(path, write);
  } catch (error) {
    const code = codeOf(error);
    if (!code || !['EACCES', 'EPERM', 'EROFS', 'ENOSPC', 'ENOENT', 'ENOTDIR', 'EEXIST'].includes(code)) throw error;
    throw new InputError(
      `${path} can't be written (${code}).`,
      'Give --save a folder that you can write to, with room.',
    );
  }
}
