import { existsSync } from 'node:fs';
import { rmdir } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { warn } from '../core/progress.js';
import { build } from './build.js';
import { activeRules } from './clean/rules.js';
import type { Intake } from './intake.js';
import { readManifest, type Manifest } from './manifest.js';
import { checkOptions, type WorkspaceOptions } from './options.js';
import { isFulfilled, makePlan } from './plan.js';
import { hasJournal, recover } from './store/commit.js';
import { explainingFaults } from './store/faults.js';
import { privatePath } from './store/layout.js';
import { withLock } from './store/lock.js';
import { warningsOf } from './warnings.js';

/**
 * Builds bronze, silver and rejected, reading only the files that are new or changed. Without `data` it looks again
 * at the files, folders and globs that were last named. If it fails, the workspace is as it was.
 */
export async function ingest(options: WorkspaceOptions = {}): Promise<Intake> {
  return (await updateData(resolve(options.out ?? 'out'), options, { refresh: true })).intake;
}

/**
 * Brings the data in `dir` into line with the options. A run that only opens current data takes no lock.
 * @param refresh Whether to take up changes in the remembered sources, or only warn of them.
 */
export async function updateData(
  dir: string,
  options: WorkspaceOptions,
  { refresh }: { refresh: boolean },
): Promise<Manifest> {
  checkOptions(options);
  activeRules(options.rules ?? {});
  const newFolders = foldersToMake(privatePath(dir, 'locks'));
  const update = async () => {
    const seen = await readManifest(dir);
    const plan = await makePlan(dir, seen, options, refresh);
    if (seen && !refresh && !hasJournal(dir) && isFulfilled(dir, seen, plan))
      return { manifest: seen, plan, built: false };
    return withLock(dir, 'data', options, async (assertHeld) => {
      await recover(dir);
      // Another run may have done the work, or other work, while this one waited.
      const old = await readManifest(dir);
      const current = JSON.stringify(old) === JSON.stringify(seen) ? plan : await makePlan(dir, old, options, refresh);
      if (old && isFulfilled(dir, old, current)) return { manifest: old, plan: current, built: false };
      return { manifest: await build(dir, old, current, options, assertHeld), plan: current, built: true };
    });
  };
  try {
    const { manifest, plan, built } = await explainingFaults(dir, update);
    const ofFiles = built || refresh ? warningsOf(manifest.intake) : [];
    for (const message of [...plan.warnings, ...ofFiles]) warn(options, message);
    return manifest;
  } catch (error) {
    for (const folder of newFolders) await rmdir(folder).catch(() => undefined);
    throw error;
  }
}

/** `folder` and its parents, as far as they don't exist. */
function foldersToMake(folder: string): string[] {
  return existsSync(folder) || dirname(folder) === folder ? [] : [folder, ...foldersToMake(dirname(folder))];
}
