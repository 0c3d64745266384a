import { mkdir, readdir, readFile, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { BUILD } from '../../core/build.js';
import { codeOf } from '../../core/errors.js';
import { writeFileWhole } from '../../core/files.js';
import { fingerprint } from '../../core/fingerprint.js';
import type { TaskOptions } from '../../core/progress.js';
import { explainingFaults } from './faults.js';
import { privatePath } from './layout.js';
import { withLock } from './lock.js';
import { noteUsed } from './used-files.js';

/** Beside the builds' folders, these outlive a build: a user's choice, and the keys of the gold tables that are there. */
const LASTING = /^chosen-|\.gold$|\.taxilab-tmp$/;

interface Data {
  dir: string;
  fingerprint: string;
}

/** A key for what is made of the data with these settings, by this build. */
export function cacheKey(data: string, name: string, settings: unknown): string {
  return fingerprint([BUILD, data, name, settings]);
}

export function cachePath({ dir, fingerprint: data }: Data, name: string, settings: unknown): string {
  return privatePath(
    dir,
    'cache',
    data,
    BUILD,
    `${name.replace(/\W+/g, '-').slice(0, 60)}-${cacheKey(data, name, settings)}`,
  );
}

/** A damaged entry counts as none. */
export function readEntry<Entry>(path: string): Promise<Entry | undefined> {
  return readFile(path)
    .then((bytes) => deserialize(bytes) as Entry)
    .catch(() => undefined);
}

/**
 * Stores an entry at a `cachePath`. A build's first clears away those of other builds. V8's format keeps what JSON
 * would lose, such as NaN, so a stored result equals a fresh one.
 */
export async function writeEntry(path: string, entry: object): Promise<void> {
  const own = dirname(path);
  try {
    if (await mkdir(own, { recursive: true })) {
      await removeFrom(dirname(own), (name) => name !== basename(own) && !LASTING.test(name));
    }
    await writeFileWhole(path, serialize(entry));
  } catch (error) {
    // Another build, or other data, has just cleared this folder away or is filling its own. The result is still good.
    if (codeOf(error) !== 'ENOENT' && codeOf(error) !== 'ENOTEMPTY') throw error;
  }
}

/**
 * The stored result for this data, name and settings, or else that of `compute`, which only one process runs at a time.
 * @param keep Says if a stored result will do. If not, it is computed again.
 */
export async function cached<Result>(
  workspace: Data & { task: TaskOptions },
  name: string,
  settings: unknown,
  compute: () => Promise<Result>,
  keep: (stored: Result) => boolean = () => true,
): Promise<Result> {
  const { dir, task } = workspace;
  const path = cachePath(workspace, name, settings);
  const stored = () =>
    readEntry<{ result: Result }>(path)
      .then((entry) => (entry && keep(entry.result) ? entry : undefined))
      .catch(() => undefined);
  const fresh = async () => {
    const entry = { result: await compute() };
    await writeEntry(path, entry);
    return entry;
  };
  const key = cacheKey(workspace.fingerprint, name, settings);
  const inTurn = () => withLock(dir, key, task, async () => (await stored()) ?? fresh());
  noteUsed(path);
  const { result } = (await stored()) ?? (await explainingFaults(dir, inTurn));
  if (!keep(result)) noteUsed(null);
  return result;
}

/** Removes what was made of any other data. */
export function pruneCache(dir: string, current: string): Promise<void> {
  return removeFrom(privatePath(dir, 'cache'), (name) => name !== current);
}

async function removeFrom(folder: string, isStale: (name: string) => boolean): Promise<void> {
  for (const name of (await readdir(folder).catch(() => [])).filter(isStale)) {
    await rm(join(folder, name), { recursive: true, force: true, maxRetries: 3 });
  }
}
