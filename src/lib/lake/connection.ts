// What a run works with: its workspace's folder, its engine, and the storage behind URLs.

import { resolve } from 'node:path';
import { absolute, urlParts } from '../core/location.js';
import { openDuckDb } from '../engine/duckdb.js';
import type { Engine } from '../engine/engine.js';
import type { SparkEngine } from '../engine/spark/spark.js';
import { Buckets } from '../storage/buckets.js';
import { SparkStorage } from '../storage/spark-storage.js';
import { activeRules } from './clean/rules.js';
import { checkOptions, resourcesOf, type WorkspaceOptions } from './options.js';

export interface Connection {
  /** The workspace's absolute path. */
  dir: string;
  /** Never copied: in a notebook, `signal` is that of whichever cell is running. */
  options: WorkspaceOptions;
  /** Present if the engine is Spark. */
  spark?: SparkEngine;
  storage: Buckets | SparkStorage;
  close(): Promise<void>;
}

/** Checks the options, and connects to Spark if that is the engine. */
export async function connect(options: WorkspaceOptions): Promise<Connection> {
  const dir = resolve(options.out ?? 'out');
  const server = await serverFor(options);
  if (!server.remote) return { dir, options, storage: new Buckets(options), close: server.stop };
  try {
    const { openSpark } = await import('../engine/spark/spark.js');
    const spark = await openSpark(server.remote, options);
    return { dir, options, spark, storage: new SparkStorage(spark), close: () => spark.close().finally(server.stop) };
  } catch (error) {
    await server.stop();
    throw error;
  }
}

/** Checks the options, and gives the address of their Spark server, which is started here if none is named. */
export async function serverFor(options: WorkspaceOptions): Promise<{ remote?: string; stop: () => Promise<void> }> {
  checkOptions(options);
  activeRules(options.rules ?? {});
  const stop = () => Promise.resolve();
  if (options.engine !== 'spark') return { stop };
  const remote = options.sparkRemote ?? process.env.SPARK_REMOTE;
  if (remote) return { remote, stop };
  const { startLocalSpark } = await import('../engine/spark/local-server.js');
  const { threads, memoryBytes } = resourcesOf(options);
  const { onProgress, signal } = options;
  return startLocalSpark({ threads, memoryBytes: memoryBytes / 2, onProgress, signal });
}

/** The engine for a piece of work, and how to let go of it. DuckDB is started anew, and Spark is the connection's. */
export async function engineAt(
  { options, spark }: Connection,
  spillFolder: string,
  explain?: () => Promise<void>,
): Promise<{ engine: Engine; release: () => Promise<void> }> {
  if (spark) return { engine: Object.assign(spark, { explain }), release: () => Promise.resolve() };
  const { threads, engineBytes: memoryBytes } = resourcesOf(options);
  const engine = await openDuckDb({
    threads,
    memoryBytes,
    spillFolder,
    get signal() {
      return options.signal;
    },
    explain,
  });
  return { engine, release: () => engine.close() };
}

/** A location in its absolute form. `file://` is a cluster's own disk on Spark, and otherwise this machine's. */
export function locate(location: string, connection?: Pick<Connection, 'spark'>): string {
  const { scheme, key } = urlParts(location);
  return scheme === 'file' && !connection?.spark ? resolve('/', key) : absolute(location);
}
