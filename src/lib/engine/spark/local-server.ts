import { fork } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtemp } from 'node:fs/promises';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../core/errors.js';
import { freePort, isListening, LOOPBACK } from '../../core/loopback.js';
import { step, type TaskOptions } from '../../core/progress.js';
import { findSpark, requireWinutils } from './find-spark.js';

export interface LocalSparkOptions extends TaskOptions {
  /** Default: one for each core. */
  threads?: number;
  /** The heap of Spark's one process. Default 4 GiB. */
  memoryBytes?: number;
  /** In place of `local[threads]`, such as `local-cluster[2,1,1024]`. */
  master?: string;
  /** Further Spark settings. */
  settings?: Record<string, string>;
  environment?: NodeJS.ProcessEnv;
}

export interface LocalSpark {
  /** The value of `SPARK_REMOTE` for it. It holds a token: hand it on, but never show or store it. */
  remote: string;
  stop: () => Promise<void>;
}

const START_LIMIT_MS = 180_000;

/** Starts a Spark Connect server on loopback, with a token, from an installed Spark. It ends with this process. */
export async function startLocalSpark(options: LocalSparkOptions = {}): Promise<LocalSpark> {
  const { environment = process.env } = options;
  const home = await findSpark(environment);
  requireWinutils(environment);
  step(options, 'Starting a local Spark');
  const [port, token] = [await freePort(), randomBytes(24).toString('hex')];
  const folder = await mkdtemp(join(tmpdir(), 'taxilab-spark-'));
  const command = [join(home, 'bin', 'spark-submit'), ...submitArguments(options, port, folder)];
  const own = { SPARK_HOME: home, SPARK_LOCAL_IP: LOOPBACK, SPARK_CONNECT_AUTHENTICATE_TOKEN: token };
  // In a group of its own, so that Ctrl-C cancels the job before it ends the server.
  const keeper = fork(new URL('server-keeper.js', import.meta.url), command, {
    cwd: folder,
    env: { SPARK_SCALA_VERSION: '2.13', ...environment, ...own },
    execArgv: [],
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    detached: true,
  });
  let log = '';
  keeper.stderr?.setEncoding('utf8').on('data', (text: string) => (log = (log + text).slice(-20_000)));
  const ended = once(keeper, 'exit');
  const stop = async () => {
    if (keeper.connected) keeper.disconnect();
    await ended;
  };
  try {
    for (const deadline = Date.now() + START_LIMIT_MS; !(await isListening(port));) {
      await sleep(200);
      options.signal?.throwIfAborted();
      if (!keeper.connected || Date.now() > deadline) throw failedStart(home, log);
    }
  } catch (error) {
    await stop();
    throw error;
  }
  return { remote: `sc://${LOOPBACK}:${port}/;token=${token}`, stop };
}

function submitArguments(options: LocalSparkOptions, port: number, folder: string): string[] {
  const { threads = availableParallelism(), memoryBytes = 2 ** 32, master = `local[${threads}]` } = options;
  const settings = {
    'spark.connect.grpc.binding.address': LOOPBACK,
    'spark.connect.grpc.binding.port': port,
    'spark.driver.host': LOOPBACK,
    'spark.driver.memory': `${Math.max(1024, Math.floor(memoryBytes / 2 ** 20))}m`,
    'spark.local.dir': folder,
    'spark.log.level': 'WARN',
    'spark.sql.shuffle.partitions': 2 * threads,
    'spark.ui.enabled': false,
    ...options.settings,
  };
  return [
    ...['--class', 'org.apache.spark.sql.connect.service.SparkConnectServer', '--master', master],
    ...Object.entries(settings).flatMap(([name, value]) => ['--conf', `${name}=${String(value)}`]),
    'spark-internal',
  ];
}

function failedStart(home: string, log: string): InputError {
  const lines = log.split('\n').filter((line) => /^\S/.test(line));
  const last = lines.findLast((line) => /Error|Exception|JAVA_HOME/.test(line)) ?? lines.at(-1) ?? 'it said nothing';
  return new InputError(
    `The Spark in ${home} did not start: ${last.trim()}`,
    'It needs Spark 4 and Java 17 or later, on the PATH or in JAVA_HOME.',
  );
}
