import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { openDuckDb } from '../engine/duckdb.js';
import { buildGold, requireCurrent } from './gold.js';
import { updateData } from './ingest.js';
import { resourcesOf, type WorkspaceOptions } from './options.js';
import { cached } from './store/cache.js';
import { scratchName } from './store/commit.js';
import { defineViews } from './views.js';
import type { Workspace } from './workspace.js';

/**
 * Opens a workspace, first building whatever of bronze, silver and rejected is missing or out of date. Any number of
 * processes may have it open at once. Close it when done.
 */
export async function openWorkspace(options: WorkspaceOptions = {}): Promise<Workspace> {
  const dir = resolve(options.out ?? 'out');
  const manifest = await updateData(dir, options, { refresh: false });
  const { threads, memoryBytes, engineBytes } = resourcesOf(options);
  const { fingerprint, intake, services, zones } = manifest;
  const engine = await openDuckDb({
    threads,
    memoryBytes: engineBytes,
    spillFolder: join(dir, scratchName()),
    // In a notebook the signal is that of the running cell, so it is never copied.
    get signal() {
      return options.signal;
    },
    explain: () => requireCurrent({ dir, fingerprint }),
  });
  try {
    await defineViews(engine, dir, manifest);
  } catch (error) {
    await engine.close();
    throw error;
  }
  const workspace: Workspace = {
    dir,
    engine,
    task: {
      onProgress: (event) => options.onProgress?.(event),
      get signal() {
        return options.signal;
      },
    },
    threads,
    memoryBytes,
    fingerprint,
    synthetic: intake.files.some((file) => file.synthetic),
    trips: intake.kept,
    services,
    intake,
    zones,
    zoneFiles: Object.fromEntries(
      Object.entries<string>({ ...manifest.zoneFiles }).filter(([, path]) => existsSync(path)),
    ),
    lacks: (...columns) => columns.filter((column) => !manifest.parts.some((part) => part.filled.includes(column))),
    query: (sql) => engine.query(sql),
    gold: (table) => buildGold(workspace, table),
    cached: (name, settings, compute) => cached(workspace, name, settings, compute),
    close: () => engine.close(),
  };
  return workspace;
}
