// The files of this machine that a path, a folder or a glob comes to.

import { existsSync } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, join, relative, resolve, sep } from 'node:path';
import { InputError } from '../../core/errors.js';
import { isLakeObject, isOutputOf, MANIFEST } from '../store/layout.js';
import { DATA_NAME, isHidden, isMarker } from './source-names.js';
import { refused, type FileTree, type Listed, type Match } from './source.js';

const SAVE_TO_FILE = 'Save the trips to a file, and name that.';

export const LOCAL_FILES: FileTree = {
  list: async (folder) => ((await entryAt(folder))?.isDirectory() ? filesUnder(folder, () => true) : []),
  fetch: ({ path }) => Promise.resolve(path),
};

export async function findFiles(pattern: string): Promise<Match[]> {
  const entry = pattern === '' ? undefined : await entryAt(pattern);
  if (entry && !entry.isFile() && !entry.isDirectory()) {
    throw new InputError(`${pattern} is a pipe or a device.`, SAVE_TO_FILE);
  }
  const path = resolve(pattern);
  const { base, matches } = entry ? { base: path, matches: [path] } : await globMatches(path);
  if (matches.length === 0) {
    const problem = /[*?[{]/.test(pattern)
      ? `No file matches ${pattern}.`
      : `There is no such file or folder: ${pattern}.`;
    throw new InputError(problem, 'Check the path given to --data.');
  }
  const enters = (path: string) => path === base || !(isHidden(basename(path)) || isMarker(basename(path)));
  const files = await Promise.all(matches.map((match) => filesUnder(match, enters)));
  return files.flat().map((file) => ({ file, below: relative(base, file.path).split(sep).filter(Boolean) }));
}

function entryAt(path: string) {
  return stat(path).catch(() => undefined);
}

/** The folders that exist are taken as they are, whatever characters they have; only the rest is a pattern. */
async function globMatches(pattern: string): Promise<{ base: string; matches: string[] }> {
  const { glob, isDynamicPattern } = await import('tinyglobby');
  const steps = pattern.split(sep);
  const known = steps.findLastIndex((_, at) => existsSync(steps.slice(0, at).join(sep) + sep));
  const [cwd, rest] = [steps.slice(0, known).join(sep) + sep, steps.slice(known).join('/')];
  const options = { cwd, onlyFiles: rest.includes('**'), expandDirectories: false };
  const matches = isDynamicPattern(rest) ? await glob(rest, options) : [];
  return { base: cwd, matches: matches.map((match) => resolve(cwd, match)).sort() };
}

/** The file at a path, or those below it but for taxilab's own. A folder that isn't entered stands for its files. */
async function filesUnder(
  path: string,
  enters: (folder: string) => boolean,
  visited = new Set<string>(),
): Promise<Listed[]> {
  const entry = await entryAt(path);
  if (entry === undefined && !DATA_NAME.test(basename(path))) {
    return [refused(path, 'is a link to nothing', 'Mend or remove it.')];
  }
  const { size, mtimeMs, ctimeMs } = entry ?? { size: 0, mtimeMs: 0, ctimeMs: 0 };
  const file: Listed = { path, bytes: size, stamp: `${size} ${mtimeMs} ${ctimeMs}` };
  if (entry === undefined || entry.isFile() || !enters(path)) return [file];
  if (!entry.isDirectory()) return [refused(path, 'is a pipe or a device', SAVE_TO_FILE)];

  const real = await realpath(path);
  if (visited.has(real)) return [];
  visited.add(real);
  const names = (await readdir(path)).sort();
  const found: Listed[][] = [];
  for (const name of names) found.push(await filesUnder(join(path, name), enters, visited));
  const files = found.flat();
  if (names.includes('manifests')) return files.filter((each) => !isLakeObject(each.path));
  return names.includes(MANIFEST) ? files.filter((each) => !isOfWorkspace(path, each.path)) : files;
}

function isOfWorkspace(dir: string, path: string): boolean {
  const own = /^(taxilab\.json|models[\\/].*\.json|notebooks[\\/].*\.ipynb)$/;
  return isOutputOf(dir, path) || own.test(relative(dir, path));
}
