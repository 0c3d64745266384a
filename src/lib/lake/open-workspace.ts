import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isUrl } from '../core/location.js';
import { updateData } from './ingest.js';
import { resourcesOf, type WorkspaceOptions } from './options.js';
import { requireCurrent } from './locations/record.js';
import { engineAt, connect, type Connection } from './connection.js';
import { cached, cacheKey } from './store/cache.js';
import { scratchName } from './store/commit.js';
import { noteUsed } from './store/used-files.js';
import { defineViews } from './views.js';
import type { Workspace } from './workspace.js';

/**
 * Opens a workspace, first building whatever of bronze, silver and rejected is missing or out of date. Any number of
 * processes may have it open at once. Close it when done.
 */
export async function openWorkspace(options: WorkspaceOptions = {}): Promise<Workspace> {
  const connection = await connect(options);
  try {
    return await workspaceAt(connection);
  } catch (error) {
    await connection.close();
    throw error;
  }
}

async function workspaceAt(connection: Connection): Promise<Workspace> {
  const { dir, options } = connection;
  const data = await updateData(connection, { refresh: false });
  const { manifest, lake } = data;
  const { threads, memoryBytes } = resourcesOf(options);
  const { fingerprint, intake, services, zones } = manifest;
  const explain = () => requireCurrent(lake, { dir, fingerprint });
  const { engine, release } = await engineAt(connection, join(dir, scratchName()), explain);
  try {
    await defineViews(engine, manifest, (stored) => data.open(stored));
  } catch (error) {
    await release();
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
    context: data.context,
    lacks: (...columns) => columns.filter((column) => !manifest.parts.some((part) => part.filled.includes(column))),
    resolve() {
      return Promise.resolve(this);
    },
    query: (sql) => engine.query(sql),
    async gold(table) {
      for (const earlier of table.from ?? []) await workspace.gold(earlier);
      const [{ name }, sql] = [table, table.sql(workspace)];
      const key = cacheKey(fingerprint, name, sql);
      const path = await lake.gold({ name, key, fingerprint }, (target) => engine.writeParquet(sql, target));
      noteUsed(isUrl(lake.url ?? '') ? null : path);
      await engine.defineView(name, `SELECT * FROM ${engine.dialect.parquet([path])}`);
    },
    cached: (name, settings, ...rest) => cached(workspace, name, [engine.dialect.name, settings], ...rest),
    scratch: (use) => lake.scratch(use),
    close: () => release().finally(() => connection.close()),
  };
  return workspace;
}
