import { existsSync } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, join, resolve, sep } from 'node:path';
import { InputError } from '../../core/errors.js';
import { isZoneFile } from '../../tlc/zones/files.js';
import { isOutputOf, MANIFEST } from '../store/layout.js';
import { readingFile } from './refusals.js';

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
}

const DATA_NAME = /(\.(parquet|parq|pq|csv)|^part-[\w-]+)(\.(gz|gzip|snappy))*$/i;
const MAYBE_DATA_NAME = /\.(tsv|tab|psv|txt|gz|zip|bz2|xz|zst|xlsx?)$/i;

/** Hidden files, Spark's `_SUCCESS` and `_delta_log`, and Office's lock files. */
const PASSED_OVER = /^([._]|~\$|node_modules$)/;

/**
 * The files that paths, folders and globs come to, each once, in the order given.
 * @param workspace A folder whose own output is not to be read.
 */
export async function findSources(patterns: readonly string[], workspace?: string): Promise<Source[]> {
  const home = workspace && (await realpath(workspace).catch(() => workspace));
  const found = new Map<string, Omit<Source, 'name'>>();
  for (const pattern of patterns) {
    const files = await readingFile(pattern, {}, () => expand(pattern));
    if (files.length === 0) {
      throw new InputError(`${pattern} holds no trip files.`, 'Name Parquet or CSV files, or a folder that has some.');
    }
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
  return names.includes(MANIFEST) ? files.filter(({ path }) => !isOutputOf(folder, path)) : files;
}

function shortName(path: string, all: readonly string[]): string {
  const steps = path.split(sep);
  for (let length = 1; length < steps.length; length++) {
    const tail = steps.slice(-length);
    const ending = sep + tail.join(sep);
    if (!all.some((other) => other !== path && other.endsWith(ending))) return tail.join('/');
  }
  return path;
}
