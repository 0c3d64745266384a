// Writing into a workspace without ever replacing or removing a file that taxilab didn't write. Each file that it
// writes has a receipt, with a digest of its bytes. Paths are relative to the workspace. Nothing here loads DuckDB.

import { AsyncLocalStorage } from 'node:async_hooks';
import { lstat, mkdir, mkdtemp, readdir, readFile, rm, rmdir, writeFile } from 'node:fs/promises';
import { dirname, extname, join, relative, sep } from 'node:path';
import { InputError } from '../../core/errors.js';
import { renameFile, writeFileWhole } from '../../core/files.js';
import { fingerprint } from '../../core/fingerprint.js';
import { warn, type TaskOptions } from '../../core/progress.js';
import { scratchName } from './commit.js';
import { digestOf } from './digest.js';
import { explainingFaults } from './faults.js';
import { privatePath } from './layout.js';
import { withLock } from './lock.js';
import { moveAll, type Move } from './moves.js';
import { noteUsed } from './used-files.js';

/** Finished files that wait to be placed together. */
interface Batch {
  dir: string;
  scratch: string;
  sources: Map<string, string>;
  outdated: string[];
}

const batches = new AsyncLocalStorage<Batch>();

/** Holds back the files and folders that `work` writes, and places them when it is done: all of them, or none. */
export function allOrNothing<Result>(dir: string, task: TaskOptions, work: () => Promise<Result>): Promise<Result> {
  return inBatch(dir, task, (batch) => batches.run(batch, work));
}

/** Gives `work` the batch that is under way, or else one of its own. */
function inBatch<Result>(dir: string, task: TaskOptions, work: (batch: Batch) => Promise<Result>): Promise<Result> {
  const outer = batches.getStore();
  if (outer?.dir === dir) return work(outer);
  return inScratch(dir, async (scratch) => {
    const batch: Batch = { dir, scratch, sources: new Map(), outdated: [] };
    const result = await work(batch);
    await placeFiles(dir, batch.sources, batch.outdated, task);
    return result;
  });
}

/** Writes a file whole, such as `models/fare.json`. Refuses if a file of someone else's is there. */
export async function writeOwnedFile(
  dir: string,
  file: string,
  content: string | Uint8Array,
  task: TaskOptions = {},
): Promise<void> {
  noteUsed(join(dir, file));
  await inBatch(dir, task, async ({ scratch, sources }) => {
    const source = join(await mkdtemp(join(scratch, 'new-')), 'file');
    await writeFileWhole(source, content);
    sources.set(file, source);
  });
}

/**
 * Has `fill` write a folder's new files into an empty one, then moves them to `folder`, such as `report`. What taxilab
 * wrote there before goes, and other files stay. If `fill` throws or such a file is in the way, nothing changes.
 */
export async function replaceOwnedFolder<Result>(
  dir: string,
  folder: string,
  fill: (emptyFolder: string) => Promise<Result>,
  task: TaskOptions = {},
): Promise<Result> {
  return inBatch(dir, task, async ({ scratch, sources, outdated }) => {
    const fresh = await mkdtemp(join(scratch, 'new-'));
    const result = await fill(fresh);
    for (const file of await filesIn(fresh)) sources.set(`${folder}/${file}`, join(fresh, file));
    const old = (await filesIn(join(dir, folder))).map((file) => `${folder}/${file}`);
    outdated.push(...old.filter((file) => !sources.has(file)));
    return result;
  });
}

/** Refuses now, before long work, if one of the files could not be written afterwards. */
export async function checkOwned(dir: string, ...files: string[]): Promise<void> {
  for (const file of files) {
    if ((await stateOf(dir, file)) !== 'foreign') continue;
    throw new InputError(
      `${join(dir, file)} is in the way, and taxilab didn't write it.`,
      'Move it, or name another folder with --out.',
    );
  }
}

/** The files in a folder that are as taxilab wrote them. */
export async function ownedFilesIn(dir: string, folder: string): Promise<string[]> {
  const files = (await filesIn(join(dir, folder))).map((file) => `${folder}/${file}`);
  const states = await Promise.all(files.map((file) => stateOf(dir, file)));
  return files.filter((_, at) => states[at] === 'ours');
}

/** Gives `work` an empty folder on the workspace's disk, and removes it afterwards. */
export function inScratch<Result>(
  dir: string,
  work: (scratch: string) => Promise<Result>,
  flag?: string,
): Promise<Result> {
  const scratch = join(dir, scratchName());
  const lend = async () => {
    await mkdir(scratch, { recursive: true });
    return work(scratch).finally(() => rm(scratch, { recursive: true, force: true }));
  };
  return explainingFaults(dir, lend, flag);
}

/** Moves finished files to their places, and removes those of `outdated` that are as taxilab wrote them: all or none. */
export async function placeFiles(
  dir: string,
  sources: ReadonlyMap<string, string>,
  outdated: readonly string[],
  task: TaskOptions,
): Promise<void> {
  await withLock(dir, 'files', task, async () => {
    await checkOwned(dir, ...sources.keys());
    const edited: Required<Move>[] = [];
    // All that needs room on the disk comes first. A receipt holds both digests, so it is true on either side of a kill.
    for (const [file, source] of sources) {
      const path = join(dir, file);
      await mkdir(dirname(path), { recursive: true });
      const state = await stateOf(dir, file);
      if (state === 'edited') edited.push({ from: path, to: await asidePath(path) });
      // If the moves are undone, an edited file must not pass for taxilab's own.
      const digests = [await digestOf(source), state === 'ours' ? await digestOf(path) : ''];
      await writeReceipt(receiptPath(dir, file), digests.join(' '));
    }
    const removed: string[] = [];
    for (const file of outdated) if ((await stateOf(dir, file)) === 'ours') removed.push(file);
    const moves = [
      ...edited,
      ...[...sources].map(([file, from]) => ({ from, to: join(dir, file) })),
      ...removed.map((file) => ({ from: join(dir, file) })),
    ];
    await inScratch(dir, (spare) => moveAll(moves, spare));
    for (const { from, to } of edited) warn(task, `${from} had been edited, so it is kept as ${to}.`);
    for (const file of removed) {
      await rm(receiptPath(dir, file));
      await rmdir(dirname(join(dir, file))).catch(() => undefined);
    }
  });
}

async function writeReceipt(path: string, text: string): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  await writeFile(`${path}.new`, text);
  await renameFile(`${path}.new`, path);
}

async function asidePath(path: string): Promise<string> {
  const extension = extname(path);
  return `${path.slice(0, path.length - extension.length)}.edited-${(await digestOf(path)).slice(0, 8)}${extension}`;
}

async function stateOf(dir: string, file: string): Promise<'absent' | 'ours' | 'edited' | 'foreign'> {
  const entry = await lstat(join(dir, file)).catch(() => undefined);
  if (entry === undefined) return 'absent';
  const receipt = await readFile(receiptPath(dir, file), 'utf8').catch(() => undefined);
  if (receipt === undefined || !entry.isFile()) return 'foreign';
  return receipt.includes(await digestOf(join(dir, file))) ? 'ours' : 'edited';
}

function receiptPath(dir: string, file: string): string {
  return privatePath(dir, 'receipts', fingerprint(join(file).split(sep)));
}

/** The files below a folder, if it exists, relative to it. */
export async function filesIn(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true }).catch(() => []);
  const paths = entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
  return paths.map((path) => relative(folder, path).replaceAll(sep, '/')).sort();
}
