import { existsSync } from 'node:fs';
import { rmdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { warn } from '../core/progress.js';
import { build } from './build.js';
import { BUILD_VERSION } from './build-files.js';
import type { Context } from './context/context.js';
import { updateContext } from './context/update.js';
import type { Intake } from './intake.js';
import { readManifest, type Manifest } from './manifest.js';
import { checkWorkspaceOptions, type WorkspaceOptions } from './options.js';
import type { Snapshot, Lake } from './locations/lake.js';
import { openLake } from './locations/open-lake.js';
import { record } from './locations/record.js';
import { isFulfilled, makePlan } from './plan.js';
import { connect, type Connection } from './connection.js';
import { hasJournal, recover } from './store/commit.js';
import { explainingFaults } from './store/faults.js';
import { privatePath } from './store/layout.js';
import { withLock } from './store/lock.js';
import { warningsOf } from './warnings.js';

/**
 * Builds bronze, silver and rejected, reading only the files that are new or changed, or were read by
 * an earlier release. Without `data` it looks again
 * at the files, folders and globs that were last named. If it fails, the workspace is as it was.
 */
export async function ingest(options: WorkspaceOptions = {}): Promise<Intake> {
  const connection = await connect(checkWorkspaceOptions('ingest', options));
  try {
    return (await updateData(connection, { refresh: true })).manifest.intake;
  } finally {
    await connection.close();
  }
}

/** A lake that holds what the options ask for. */
export interface CurrentData extends Snapshot {
  lake: Lake;
  manifest: Manifest;
  context: Context;
}

/**
 * Brings a workspace's data into line with the options. A run that only opens current data takes no lock.
 * @param refresh Whether to take up changes in the remembered sources, or only warn of them.
 */
export async function updateData(connection: Connection, { refresh }: { refresh: boolean }): Promise<CurrentData> {
  const { dir, options } = connection;
  const newFolders = foldersToMake(privatePath(dir, 'locks'));
  const same = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);
  const look = async () => {
    const remembered = await readManifest(dir);
    const lake = openLake(connection, remembered);
    const held = await lake.look();
    return { lake, held, recipe: held.manifest ?? remembered, isRecorded: same(held.manifest, remembered) };
  };
  const update = async () => {
    const seen = await look();
    const firstPlan = await makePlan(connection, seen.recipe, refresh);
    if (!refresh && seen.isRecorded && !hasJournal(dir) && isFulfilled(seen.held, firstPlan)) {
      return { data: { ...seen.held, lake: seen.lake }, plan: firstPlan, built: false };
    }
    return withLock(dir, 'data', options, async (assertHeld) => {
      await recover(dir);
      // Another run may have done the work, or other work, while this one waited.
      const { lake, held, recipe, isRecorded } = await look();
      const plan = same(recipe, seen.recipe) ? firstPlan : await makePlan(connection, recipe, refresh);
      const isOutdated = refresh && plan.isFound && (held.manifest?.buildVersion ?? 1) < BUILD_VERSION;
      if (!isOutdated && isFulfilled(held, plan)) {
        if (!isRecorded) await record(dir, () => Promise.resolve(held.manifest));
        return { data: { ...held, lake }, plan, built: false };
      }
      const manifest = await build(connection, lake, held, plan, assertHeld);
      return { data: { ...(await lake.look()), manifest, lake }, plan, built: true };
    });
  };
  try {
    // A wrong weather file is refused before any trip is read.
    const settleContext = await updateContext(connection);
    const { data, plan, built } = await explainingFaults(dir, update);
    const ofFiles = built || refresh ? warningsOf(data.manifest.intake) : [];
    for (const message of [...plan.warnings, ...ofFiles]) warn(options, message);
    return { ...data, context: await settleContext(data.manifest, { refresh: refresh || built }) };
  } catch (error) {
    for (const folder of newFolders) await rmdir(folder).catch(() => undefined);
    throw error;
  }
}

/** `folder` and its parents, as far as they don't exist. */
function foldersToMake(folder: string): string[] {
  return existsSync(folder) || dirname(folder) === folder ? [] : [folder, ...foldersToMake(dirname(folder))];
}
