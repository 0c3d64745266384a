import { existsSync, statSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { writeFileWhole } from '../../core/files.js';
import type { TaskOptions } from '../../core/progress.js';
import { readManifest } from '../manifest.js';
import { flush } from '../store/commit.js';
import { privatePath } from '../store/layout.js';
import { withLock } from '../store/lock.js';
import { inScratch, placeFiles } from '../store/owned-files.js';
import { localDraft, type Drafts, type Lake } from './lake.js';
import { record, requireCurrent } from './record.js';

/** The tiers in a workspace's own `data` folder, where a build is published by renames. */
export function homeLake(dir: string, task: TaskOptions): Lake {
  const lake: Lake = {
    async look() {
      const manifest = await readManifest(dir);
      return {
        manifest: manifest?.lake === undefined ? manifest : undefined,
        has: ({ file, bytes }) => statSync(join(dir, file), { throwIfNoEntry: false })?.size === bytes,
        open: ({ file }) => Promise.resolve(join(dir, file)),
      };
    },

    scratch: (use) => inScratch(dir, use),

    change: (_from, make, assertHeld) =>
      record(dir, async (scratch) => {
        // Each file goes to the disk while the next are written, which leaves the commit little to wait for.
        let flushed = Promise.resolve();
        const add: Drafts['add'] = async (file, write) => {
          const draft = await localDraft(file, join(scratch, file), write);
          flushed = flushed.then(() => flush(draft.path));
          flushed.catch(() => undefined);
          return draft;
        };
        const manifest = await make({ scratch, add }).finally(() => flushed.catch(() => undefined));
        await flushed;
        task.signal?.throwIfAborted();
        await assertHeld();
        return manifest;
      }),

    async gold({ name, key, fingerprint }, write) {
      const file = `data/gold/${name}.parquet`;
      const keyPath = privatePath(dir, 'cache', fingerprint, `${name}.gold`);
      const isCurrent = async () =>
        existsSync(join(dir, file)) && (await readFile(keyPath, 'utf8').catch(() => '')) === key;
      const build = async (scratch: string) => {
        const built = join(scratch, 'gold.parquet');
        await write(built);
        await withLock(dir, 'data', task, async () => {
          await requireCurrent(lake, { dir, fingerprint });
          await rm(keyPath, { force: true });
          await placeFiles(dir, new Map([[file, built]]), [], task);
          await writeFileWhole(keyPath, key);
        });
      };
      // Chapters that run side by side may want the same table.
      const inTurn = (scratch: string) => withLock(dir, key, task, async () => (await isCurrent()) || build(scratch));
      if (!(await isCurrent())) await inScratch(dir, inTurn);
      return join(dir, file);
    },
  };
  return lake;
}
