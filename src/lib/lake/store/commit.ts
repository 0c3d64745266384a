// A change of the data is built in a scratch folder, written down in a journal, and then carried out by renames. Up to
// the journal the old state is whole; from then on, whoever opens the workspace next finishes the change.

import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { access, constants, mkdir, open, readdir, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError } from '../../core/errors.js';
import { renameFile, writeFileWhole } from '../../core/files.js';
import { isOfEndedProcess, processTag } from '../../core/lock.js';
import { isInside, MANIFEST, PRIVATE, privatePath } from './layout.js';

const JOURNAL = 'journal.json';

/** Paths are relative to the workspace. */
export interface Change {
  /** The scratch folder, which holds each new file at its future path. */
  scratch: string;
  add: string[];
  remove: string[];
}

/** A new name, relative to the workspace, for a folder that is cleared away once this process has ended. */
export function scratchName(): string {
  return `${PRIVATE}/scratch-${processTag()}`;
}

/** Carries out a change. The caller holds the lock on the data. */
export async function commit(dir: string, change: Change): Promise<void> {
  for (const file of change.add) {
    await prepareFolder(dirname(join(dir, file)), join(dir, change.scratch));
    await flush(join(dir, change.scratch, file));
  }
  await mkdir(join(dir, change.scratch, 'removed'));
  await writeFileWhole(privatePath(dir, JOURNAL), JSON.stringify(change));
  await carryOut(dir, change);
}

/** Waits until a file is on the disk itself. */
export async function flush(path: string): Promise<void> {
  const handle = await open(path, 'r+');
  await handle.sync().finally(() => handle.close());
}

/** Makes sure that a rename from `scratch` into `folder` will work, while the change can still be given up. */
async function prepareFolder(folder: string, scratch: string): Promise<void> {
  await mkdir(folder, { recursive: true });
  await access(folder, constants.W_OK);
  if ((await stat(folder)).dev === (await stat(scratch)).dev) return;
  throw new InputError(
    `${folder} is on another disk than the rest of its workspace.`,
    'Put the whole workspace there with --out.',
  );
}

/** True if a change is under way, or was cut short. */
export function hasJournal(dir: string): boolean {
  return existsSync(privatePath(dir, JOURNAL));
}

/** Finishes a change that was cut short, and clears what killed runs left. The caller holds the lock on the data. */
export async function recover(dir: string): Promise<void> {
  if (hasJournal(dir)) await carryOut(dir, JSON.parse(readFileSync(privatePath(dir, JOURNAL), 'utf8')) as Change);
  await clearAbandoned(dir);
}

/** Removes the scratch folders of processes that have ended. */
export async function clearAbandoned(dir: string): Promise<void> {
  for (const name of await readdir(privatePath(dir))) {
    if (isOfEndedProcess(name)) await rm(privatePath(dir, name), { recursive: true, force: true });
  }
}

/** Can be repeated. It only renames, and without a pause unless a file is in use, so that
 * other tools see a mixed state for the least time. */
async function carryOut(dir: string, { scratch, add, remove }: Change): Promise<void> {
  const move = async (from: string, to: string) => {
    if (!existsSync(from)) return;
    mkdirSync(dirname(to), { recursive: true });
    try {
      renameSync(from, to);
    } catch {
      await renameFile(from, to);
    }
  };
  const isData = (file: string) => isInside(scratch, PRIVATE) && (file === MANIFEST || isInside(file, 'data'));
  for (const [at, file] of remove.filter(isData).entries())
    await move(join(dir, file), join(dir, scratch, 'removed', `${at}`));
  for (const file of add.filter(isData)) await move(join(dir, scratch, file), join(dir, file));
  rmSync(privatePath(dir, JOURNAL));
}
