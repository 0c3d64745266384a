import { join } from 'node:path';
import { startLocalSpark, type LocalSpark } from '#lib/engine/spark/local-server.js';
import { openWorkspace } from '#lib/lake/open-workspace.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { needPython, needRealData } from './needs.js';
import { scratchFolder } from './paths.js';

/** The tests' jobs are too short for Java's optimising compiler, or its check of Spark's classes, to repay their work. */
const JAVA = '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote';

export const QUICK_START = {
  'spark.driver.extraJavaOptions': `${JAVA} -XX:ReservedCodeCacheSize=256m -XX:NewSize=512m -XX:MetaspaceSize=512m`,
  'spark.executor.extraJavaOptions': `${JAVA} -XX:MetaspaceSize=256m`,
  'spark.sql.codegen.cache.maxEntries': '2000',
};

let server: Promise<LocalSpark> | undefined;

/** The environment in which taxilab finds the tests' pyspark. */
export function sparkEnvironment(context: Mocha.Context): NodeJS.ProcessEnv {
  return { ...process.env, SPARK_HOME: undefined, PYSPARK_PYTHON: needPython(context, 'pyspark') };
}

/** The `SPARK_REMOTE` of one local server that all suites share. */
export async function needSpark(context: Mocha.Context): Promise<string> {
  context.timeout(600_000);
  server ??= startLocalSpark({ threads: 2, settings: QUICK_START, environment: sparkEnvironment(context) });
  return (await server).remote;
}

/** Between them, these differ in the types, names and number of their columns, and hold all three services. */
const DRIFTING = [
  'green-2023/green_tripdata_2023-01.parquet',
  'green-2023/green_tripdata_2023-02.parquet',
  'yellow-other/yellow_2020-01_2024-08_sample_22k.parquet',
  'fhvhv',
];

let both: Promise<Record<'duckDb' | 'spark', Workspace>> | undefined;

/** The same real trips, ingested by each engine into a workspace of its own. All suites share them. */
export async function needBothEngines(context: Mocha.Context): Promise<Record<'duckDb' | 'spark', Workspace>> {
  const folder = needRealData(context);
  const sparkRemote = await needSpark(context);
  const trips = { data: DRIFTING.map((name) => join(folder, name)), zones: join(folder, 'zones') };
  both ??= (async () => ({
    duckDb: await openWorkspace({ ...trips, out: scratchFolder() }),
    spark: await openWorkspace({ ...trips, out: scratchFolder(), engine: 'spark', sparkRemote }),
  }))();
  return both;
}

export const mochaHooks = {
  async afterAll(): Promise<void> {
    for (const workspace of Object.values((await both?.catch(() => undefined)) ?? {})) await workspace.close();
    await (await server?.catch(() => undefined))?.stop();
  },
};
