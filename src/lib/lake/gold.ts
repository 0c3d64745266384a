import { existsSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../core/errors.js';
import { writeFileWhole } from '../core/files.js';
import { readManifest } from './manifest.js';
import { cacheKey } from './store/cache.js';
import { privatePath } from './store/layout.js';
import { withLock } from './store/lock.js';
import { inScratch, placeFiles } from './store/owned-files.js';
import type { GoldTable, Workspace } from './workspace.js';

/** Builds `data/gold/NAME.parquet` unless it is current, and defines its view. */
export async function buildGold(workspace: Workspace, table: GoldTable): Promise<void> {
  const { dir, engine, task } = workspace;
  const sql = table.sql(workspace);
  const file = `data/gold/${table.name}.parquet`;
  const key = cacheKey(workspace.fingerprint, table.name, sql);
  const keyPath = privatePath(dir, 'cache', workspace.fingerprint, `${table.name}.gold`);
  if (!existsSync(join(dir, file)) || (await readFile(keyPath, 'utf8').catch(() => '')) !== key) {
    await inScratch(dir, async (scratch) => {
      const built = join(scratch, 'gold.parquet');
      await engine.writeParquet(sql, built);
      await withLock(dir, 'data', task, async () => {
        await requireCurrent(workspace);
        await rm(keyPath, { force: true });
        await placeFiles(dir, new Map([[file, built]]), [], task);
        await writeFileWhole(keyPath, key);
      });
    });
  }
  await engine.defineView(table.name, `SELECT * FROM ${engine.dialect.parquet([join(dir, file)])}`);
}

/** Throws if another run has given the workspace other data since it was opened. */
export async function requireCurrent({ dir, fingerprint }: Pick<Workspace, 'dir' | 'fingerprint'>): Promise<void> {
  if ((await readManifest(dir))?.fingerprint === fingerprint) return;
  throw new InputError(
    `Another run has changed the data in ${dir}.`,
    'Run the command again, or the notebook from its first cell.',
  );
}
