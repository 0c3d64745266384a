import { readdir, readFile, rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { deserialize, serialize } from 'node:v8';
import { writeFileWhole } from '../../core/files.js';
import { fingerprint } from '../../core/fingerprint.js';
import type { TaskOptions } from '../../core/progress.js';
import { explainingFaults } from './faults.js';
import { privatePath } from './layout.js';
import { withLock } from './lock.js';
import { noteUsed } from './used-files.js';

/** Another release may compute another result. */
const { version } = createRequire(import.meta.url)('../../../../package.json') as { version: string };

interface Data {
  dir: string;
  fingerprint: string;
}

/** A key for what is made of the data with these settings. */
export function cacheKey(data: string, name: string, settings: unknown): string {
  return fingerprint([version, data, name, settings]);
}

export function cachePath({ dir, fingerprint: data }: Data, name: string, settings: unknown): string {
  return privatePath(dir, 'cache', data, `${name.replace(/\W+/g, '-').slice(0, 60)}-${cacheKey(data, name, settings)}`);
}

/** A damaged entry counts as none. */
export function readEntry<Entry>(path: string): Promise<Entry | undefined> {
  return readFile(path)
    .then((bytes) => deserialize(bytes) as Entry)
    .catch(() => undefined);
}

/** V8's format keeps what JSON would lose, such as NaN, so a stored result equals a fresh one. */
export function writeEntry(path: string, entry: object): Promise<void> {
  return writeFileWhole(path, serialize(entry));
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
export async function pruneCache(dir: string, current: string): Promise<void> {
  for (const name of await readdir(privatePath(dir, 'cache')).catch(() => [])) {
    if (name !== current) await rm(privatePath(dir, 'cache', name), { recursive: true, force: true, maxRetries: 3 });
  }
}
