// Keeping a workspace's own manifest, and its `data` folder, in step with its lake.

import { existsSync } from 'node:fs';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../core/errors.js';
import { filesOf, readManifest, type Manifest } from '../manifest.js';
import { pruneCache } from '../store/cache.js';
import { commit, hasJournal, scratchName } from '../store/commit.js';
import { keyOf, MANIFEST } from '../store/layout.js';
import { ownedFilesIn } from '../store/owned-files.js';
import { keepCopies } from './copies.js';
import type { Lake } from './lake.js';

/**
 * Commits the manifest that `make` gives, with those of its files that it has left in the scratch folder under their
 * future paths, and removes what that outdates. The caller holds the lock on the data.
 */
export async function record(dir: string, make: (scratch: string) => Promise<Manifest>): Promise<Manifest> {
  const old = await readManifest(dir);
  const name = scratchName();
  const scratch = join(dir, name);
  const atHome = (manifest?: Manifest) =>
    manifest?.lake === undefined ? filesOf(manifest).map(({ file }) => file) : [];
  try {
    await mkdir(scratch, { recursive: true });
    const manifest = await make(scratch);
    await writeFile(join(scratch, MANIFEST), `${JSON.stringify(manifest, null, 1)}\n`);
    const current = atHome(manifest);
    const remove = atHome(old).filter((file) => !current.includes(file));
    const isSameData = manifest.fingerprint === old?.fingerprint;
    if (!isSameData || manifest.lake) remove.push(...(await ownedFilesIn(dir, 'data/gold')));
    const add = current.filter((file) => existsSync(join(scratch, file)));
    await commit(dir, { scratch: name, add: [...add, MANIFEST], remove });
    await pruneCache(dir, manifest.fingerprint);
    const copied = [...filesOf(manifest).map(({ file }) => keyOf(file)), ...(isSameData ? ['gold/'] : [])];
    await keepCopies(dir, manifest.lake ? copied : []);
    return manifest;
  } finally {
    if (!hasJournal(dir)) await rm(scratch, { recursive: true, force: true });
  }
}

/** Throws if another run has given the lake other data since the workspace was opened. */
export async function requireCurrent(lake: Lake, { dir, fingerprint }: { dir: string; fingerprint: string }) {
  if ((await lake.look()).manifest?.fingerprint !== fingerprint) throw changedByAnother(lake.url ?? dir);
}

export function changedByAnother(place: string): InputError {
  return new InputError(
    `Another run has changed the data in ${place}.`,
    'Run the command again, or the notebook from its first cell.',
  );
}
