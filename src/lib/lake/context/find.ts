// The files of weather and totals: those that are named, and those beside the trips.

import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../core/errors.js';
import { isUrl } from '../../core/location.js';
import type { Storage } from '../../storage/storage.js';
import type { Recipe } from '../manifest.js';
import { findFiles } from '../read/find-files.js';
import { findObjects } from '../read/find-objects.js';
import { readingFile } from '../read/refusals.js';
import { isHidden, isMarker } from '../read/source-names.js';
import { nameOf, type Listed, type Match } from '../read/source.js';
import { folderOf } from '../remote-zones.js';
import { contextKindOf, type ContextKind } from './kinds.js';

const TABLE_NAME = /\.(csv|psv|tsv|txt|parquet)(\.gz)?$/i;

export interface ContextFile extends Listed {
  /** False if it only lay in a folder, and so is passed over should it prove to be something else. */
  isNamed: boolean;
}

async function matchesOf(pattern: string, storage: Storage): Promise<Match[]> {
  const matches = isUrl(pattern)
    ? (await findObjects(pattern, storage)).matches
    : await readingFile(pattern, {}, () => findFiles(pattern));
  return matches.filter(({ file, below }) => !file.refusal && !below.some((name) => isHidden(name) || isMarker(name)));
}

/** The files that some paths, folders, globs or URLs come to, each once. */
export async function namedFiles(kind: ContextKind, patterns: readonly string[], storage: Storage) {
  const files = new Map<string, ContextFile>();
  for (const pattern of patterns) {
    const remedy = `Check the path given to --${kind}.`;
    const matches = await matchesOf(pattern, storage).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(error.problem, error.remedy.includes('--data') ? remedy : error.remedy);
    });
    const tables = matches.filter(({ file, below }) => below.length === 0 || TABLE_NAME.test(file.path));
    if (tables.length === 0) throw new InputError(`${pattern} holds no CSV or Parquet file.`, remedy);
    for (const { file, below } of tables) files.set(file.path, { ...file, isNamed: below.length === 0 });
  }
  return [...files.values()];
}

/**
 * The weather and totals among the data, in the folders of its files, or in a folder `weather` there.
 * @param inBuckets Whether to list URLs too, which takes time.
 */
export async function filesBeside({ data, sources }: Recipe, storage: Storage, inBuckets: boolean) {
  const trips = new Set(sources.map(({ path, archive }) => archive?.path ?? path));
  const patterns = new Set(data.filter((pattern) => !trips.has(pattern)));
  for (const folder of new Set([...trips].map(folderOf))) {
    if (
      data.some(
        (pattern) => folder === pattern || folder.startsWith(isUrl(folder) ? `${pattern}/` : join(pattern, '/')),
      )
    )
      continue;
    for (const path of isUrl(folder) ? [folder] : await candidatesIn(folder, trips)) patterns.add(path);
  }
  const found: Record<ContextKind, Map<string, ContextFile>> = { weather: new Map(), totals: new Map() };
  for (const pattern of [...patterns].filter((each) => inBuckets || !isUrl(each))) {
    for (const { file } of await matchesOf(pattern, storage).catch(noneIfRefused)) {
      const kind = trips.has(file.path) ? undefined : await contextKindOf(file.path);
      if (kind) found[kind].set(file.path, { ...file, isNamed: false });
    }
  }
  return { weather: [...found.weather.values()], totals: [...found.totals.values()] };
}

async function candidatesIn(folder: string, trips: ReadonlySet<string>): Promise<string[]> {
  const paths = (await readdir(folder).catch(() => [])).sort().map((name) => join(folder, name));
  const wanted: string[] = [];
  for (const path of paths.filter((each) => !trips.has(each) && !isHidden(nameOf(each)))) {
    const isWeatherFolder = /^weather$/i.test(nameOf(path));
    if (isWeatherFolder || (TABLE_NAME.test(path) && (await stat(path).catch(() => undefined))?.isFile()))
      wanted.push(path);
  }
  return wanted;
}

function noneIfRefused(error: unknown): never[] {
  if (error instanceof InputError) return [];
  throw error;
}
