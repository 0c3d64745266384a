import { constants, existsSync } from 'node:fs';
import { copyFile, mkdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { codeOf, InputError, messageOf } from '../../core/errors.js';
import { isClone, packageFile } from '../../core/package-files.js';
import { chapterNames } from '../sources.js';

/** A first question of one's own. With no number in its name, it is no chapter of the report. */
export const TOUR = 'tour';

/** A clone's notebooks are the user's own. An installed package's would be lost at the next install. */
export function defaultNotebookFolder(): string {
  return isClone() ? packageFile('notebooks') : resolve('notebooks');
}

/** Copies those of taxilab's notebooks that the folder lacks, and gives their names. No file is ever overwritten. */
export async function copyNotebooks(folder: string): Promise<string[]> {
  const copied: string[] = [];
  for (const name of [...(await chapterNames(packageFile('notebooks'))), TOUR]) {
    const file = `${name}.ipynb`;
    if (existsSync(join(folder, file))) continue;
    try {
      await mkdir(folder, { recursive: true });
      await copyFile(packageFile('notebooks', file), join(folder, file), constants.COPYFILE_EXCL);
      copied.push(name);
    } catch (error) {
      if (codeOf(error) === undefined) throw error;
      const problem = `The notebooks can't be copied to ${folder}: ${messageOf(error)}.`;
      throw new InputError(problem, 'Name another folder with --notebooks.', { cause: error });
    }
  }
  return copied;
}
