import { startLocalSpark, type LocalSpark } from '#lib/engine/spark/local-server.js';
import { needPython } from './needs.js';

let server: Promise<LocalSpark> | undefined;

/** The environment in which taxilab finds the tests' pyspark. */
export function sparkEnvironment(context: Mocha.Context): NodeJS.ProcessEnv {
  return { ...process.env, SPARK_HOME: undefined, PYSPARK_PYTHON: needPython(context, 'pyspark') };
}

/** The `SPARK_REMOTE` of one local server that all suites share. */
export async function needSpark(context: Mocha.Context): Promise<string> {
  context.timeout(300_000);
  server ??= startLocalSpark({ threads: 2, environment: sparkEnvironment(context) });
  return (await server).remote;
}

export const mochaHooks = {
  async afterAll(): Promise<void> {
    await (await server?.catch(() => undefined))?.stop();
  },
};
