import { randomBytes } from 'node:crypto';
import { access, constants, mkdir, open, rename, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, InputError } from './errors.js';

/** What Windows answers while a file is open in another program. A virus scanner soon lets go; a spreadsheet doesn't. */
const IN_USE = ['EPERM', 'EBUSY', 'EACCES'];
const WAITS_MS = [25, 50, 100, 200, 400, 800, 1600];

/** Renames a file or a folder. If it is in use, tries for three seconds and then names it. */
export async function renameFile(from: string, to: string): Promise<void> {
  for (let tries = 0; ; tries++) {
    try {
      await rename(from, to);
      return;
    } catch (error) {
      if (!IN_USE.includes(codeOf(error) ?? '')) throw error;
      // A folder that can't be written to gives the same codes, and has another remedy.
      for (const path of [from, to]) await access(dirname(path), constants.W_OK);
      if (tries === WAITS_MS.length)
        throw inUse(
          await access(to).then(
            () => to,
            () => from,
          ),
          error,
        );
      await sleep(WAITS_MS[tries]);
    }
  }
}

export function inUse(path: string, cause: unknown): InputError {
  return new InputError(
    `${path} is open in another program, or is read-only (${codeOf(cause)}).`,
    'Close it there, and run the command again.',
    { cause },
  );
}

/** Has `write` fill a temporary file beside `path`, then renames it: a reader sees the old file or the new one. */
export async function replaceFile(path: string, write: (temporary: string) => Promise<unknown>): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  const temporary = join(dirname(path), `.${basename(path)}.${randomBytes(4).toString('hex')}.taxilab-tmp`);
  try {
    await write(temporary);
    await renameFile(temporary, path);
  } finally {
    await rm(temporary, { force: true });
  }
}

/** Writes a whole file or nothing. */
export async function writeFileWhole(path: string, content: string | Uint8Array): Promise<void> {
  await replaceFile(path, async (temporary) => {
    const file = await open(temporary, 'wx');
    try {
      await file.writeFile(content);
      await file.sync();
    } finally {
      await file.close();
    }
  });
}
