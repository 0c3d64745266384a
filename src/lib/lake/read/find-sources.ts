import { existsSync } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, join, resolve, sep } from 'node:path';
import { InputError } from '../../core/errors.js';
import { isUrl } from '../../core/location.js';
import { isZoneFile } from '../../tlc/zones/files.js';
import { locate, type Connection } from '../connection.js';
import { isLakeObject, isOutputOf, MANIFEST } from '../store/layout.js';
import { findObjects } from './find-objects.js';
import { readingFile } from './refusals.js';
import { DATA_NAME, MAYBE_DATA_NAME, PASSED_OVER } from './source-names.js';

/** A file to read trips from. */
export interface Source {
  path: string;
  /** Its name, with as many folders as tell it from the others. */
  name: string;
  bytes: number;
  /** Its size and times, by which a change is noticed. */
  stamp: string;
  /** True if it is passed over should it hold no trips: a zone file, or a note or archive found in a folder. */
  guessed: boolean;
  /** Stands for the bytes of an object at a URL, which aren't fetched to be compared. */
  digest?: string;
}

/**
 * The files that paths, URLs, folders and globs come to, each once, in the order given.
 * @param connection Its `dir`, if it has one, is a workspace whose own output is not to be read.
 */
export async function findSources(
  patterns: readonly string[],
  connection: Pick<Connection, 'storage' | 'spark'> & { dir?: string },
): Promise<Source[]> {
  const home = connection.dir && (await realpath(connection.dir).catch(() => connection.dir));
  const found = new Map<string, Omit<Source, 'name'>>();
  for (const given of patterns) {
    const pattern = isUrl(given) ? locate(given, connection) : given;
    const objects = isUrl(pattern) ? await findObjects(pattern, connection.storage) : [];
    const files = isUrl(pattern) ? [] : await readingFile(pattern, {}, () => expand(pattern));
    if (files.length + objects.length === 0) {
      throw new InputError(`${pattern} holds no trip files.`, 'Name Parquet or CSV files, or a folder that has some.');
    }
    for (const object of objects) if (!found.has(object.path)) found.set(object.path, object);
    for (const file of files) {
      const { path } = file;
      const guessed = file.guessed || isZoneFile(path);
      const real = await readingFile(path, {}, () => realpath(path));
      if (home && isOutputOf(home, real) && /-[0-9a-f]{16}\.parquet$/.test(real)) {
        throw new InputError(`${path} is this workspace's own output.`, 'Name the source files, or another --out.');
      }
      const { size, mtimeMs, ctimeMs } = await stat(real);
      if (!found.has(real)) found.set(real, { path, bytes: size, stamp: `${size} ${mtimeMs} ${ctimeMs}`, guessed });
    }
  }
  const files = [...found.values()];
  const paths = files.map(({ path }) => path);
  return files.map((file) => ({ ...file, name: shortName(file.path, paths) }));
}

interface Found {
  path: string;
  guessed: boolean;
}

async function expand(pattern: string): Promise<Found[]> {
  const entry = pattern === '' ? undefined : await stat(pattern).catch(() => undefined);
  if (entry?.isDirectory()) return filesUnder(resolve(pattern), new Set());
  if (entry?.isFile()) return [{ path: resolve(pattern), guessed: false }];
  if (entry) throw new InputError(`${pattern} is a pipe or a device.`, 'Save the trips to a file, and name that.');

  const matches = await globMatches(resolve(pattern));
  if (matches.length === 0) {
    const problem = /[*?[{]/.test(pattern)
      ? `No file matches ${pattern}.`
      : `There is no such file or folder: ${pattern}.`;
    throw new InputError(problem, 'Check the path given to --data.');
  }
  const files = await Promise.all(matches.filter((path) => !PASSED_OVER.test(basename(path))).map(expand));
  return files.flat().map(({ path }) => ({ path, guessed: !DATA_NAME.test(basename(path)) }));
}

/** The folders that exist are taken as they are, whatever characters they have; only the rest is a pattern. */
async function globMatches(pattern: string): Promise<string[]> {
  const { glob, isDynamicPattern } = await import('tinyglobby');
  const steps = pattern.split(sep);
  const known = steps.findLastIndex((_, at) => existsSync(steps.slice(0, at).join(sep) + sep));
  const rest = steps.slice(known).join('/');
  if (!isDynamicPattern(rest)) return [];
  const cwd = steps.slice(0, known).join(sep) + sep;
  const matches = await glob(rest, { cwd, onlyFiles: rest.includes('**'), expandDirectories: false });
  return matches.map((match) => resolve(cwd, match)).sort();
}

async function filesUnder(folder: string, visited: Set<string>): Promise<Found[]> {
  const real = await realpath(folder);
  if (visited.has(real)) return [];
  visited.add(real);
  const names = (await readdir(folder)).sort();
  const files: Found[] = [];
  for (const name of names.filter((each) => !PASSED_OVER.test(each))) {
    const path = join(folder, name);
    const entry = await stat(path).catch(() => undefined);
    const guessed = !DATA_NAME.test(name);
    if (entry?.isDirectory()) files.push(...(await filesUnder(path, visited)));
    else if (entry?.isFile() === false) continue;
    else if (!guessed || (entry && MAYBE_DATA_NAME.test(name))) files.push({ path, guessed });
  }
  if (names.includes('manifests')) return files.filter(({ path }) => !isLakeObject(path));
  return names.includes(MANIFEST) ? files.filter(({ path }) => !isOutputOf(folder, path)) : files;
}

function shortName(path: string, all: readonly string[]): string {
  const slash = isUrl(path) ? '/' : sep;
  const steps = path.split(slash);
  for (let length = 1; length < steps.length; length++) {
    const tail = steps.slice(-length);
    const ending = slash + tail.join(slash);
    if (!all.some((other) => other !== path && other.endsWith(ending))) return tail.join('/');
  }
  return path;
}
