// The notebooks that a report is made of.
import { readdir } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { InputError, messageOf } from '../core/errors.js';
import { listOf } from '../core/format.js';
import { readNotebook } from '../report/ipynb.js';
import type { NotebookFile } from './runner/notebook-run.js';
import { readSeals, sealOf } from './runner/own-notebooks.js';

/** The names, without `.ipynb`, of a folder's chapters: the notebooks whose names start with a number. */
export async function chapterNames(folder: string): Promise<string[]> {
  const remedy = 'Name a folder of notebooks with --notebooks; `taxilab lab` makes one.';
  const files = await readdir(folder).catch((error: unknown) => {
    throw new InputError(`The folder ${resolve(folder)} can't be read: ${messageOf(error)}.`, remedy, { cause: error });
  });
  // JupyterLab's "Duplicate" makes `01_bronze-Copy1.ipynb`, which is no further chapter.
  const names = files.filter((file) => /^\d.*(?<!-Copy\d+)\.ipynb$/.test(file)).map((file) => basename(file, '.ipynb'));
  if (names.length === 0) throw new InputError(`${resolve(folder)} has no notebook named like 01_name.ipynb.`, remedy);
  return names.sort((a, b) => parseInt(a) - parseInt(b) || (a < b ? -1 : 1));
}

/** The chapters that a user asks for by number (`3`, `03`), word (`clustering`) or file name. */
export function pickChapters(names: readonly string[], wanted: readonly string[]): string[] {
  const picked = wanted.flatMap((text) => {
    const word = basename(text, '.ipynb');
    const found = names.filter((name) =>
      /^\d+$/.test(word) ? parseInt(name) === Number(word) : name === word || name.replace(/^\d+\W?_?/, '') === word,
    );
    if (found.length === 0) throw new InputError(`There is no notebook "${text}".`, `Choose from ${listOf(names)}.`);
    return found;
  });
  return names.filter((name) => picked.includes(name));
}

export async function readChapters(folder: string, names: readonly string[]): Promise<Required<NotebookFile>[]> {
  const seals = await readSeals();
  return Promise.all(
    names.map(async (name) => {
      const notebook = await readNotebook(join(folder, `${name}.ipynb`));
      return { name, folder, notebook, isOwn: seals[name] === sealOf(notebook) };
    }),
  );
}
