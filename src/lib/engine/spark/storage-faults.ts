import { existsSync } from 'node:fs';
import { Unavailable } from '../../core/errors.js';
import { SparkError } from './spark-error.js';

const SETTINGS = 'the cluster’s spark.hadoop.fs.* settings';

/** What Hadoop's connectors say, what that means, and what to do. */
const FAULTS: [said: RegExp, problem: string, remedy: string][] = [
  [
    /No FileSystem for scheme|Class [\w.]+FileSystem not found/,
    'Spark has no connector for that storage',
    'Use the cluster’s own scheme, such as s3a://, gs://, abfss:// or hdfs://, and give it that connector’s jar.',
  ],
  [
    /NoSuchBucket|UnknownStoreException|bucket does not exist|(Container|Filesystem)NotFound/i,
    'Spark finds no such bucket',
    'Check its name, or create it.',
  ],
  [
    /AccessDenied|AccessControlException|NoAuthWith|Status Code: 40[13]|403 Forbidden|Authentication ?Failed|InvalidAccessKeyId/i,
    'Spark was refused access to its storage',
    `Check the keys in the cluster’s environment, or in ${SETTINGS}.`,
  ],
  [
    /Unable to execute HTTP request|UnknownHostException|Call From .* failed on connection/,
    'Spark can’t reach its storage',
    `Check the network, and the endpoint in ${SETTINGS}.`,
  ],
];

/** Spark's failure as a fault of its storage, if it is one. */
export function storageFault(error: unknown): Unavailable | undefined {
  if (!(error instanceof SparkError)) return undefined;
  const unseen = /\[PATH_NOT_FOUND\].*? file:(.*?)\.? SQLSTATE/
    .exec(error.message)?.[1]
    .replace(/[\\{}]/g, '')
    .split(',')[0];
  if (unseen && existsSync(unseen)) return notShared(unseen);
  const fault = FAULTS.find(([said]) => said.test(error.message));
  return (
    fault && new Unavailable(`${fault[1]}: ${error.message.split('\n')[0].slice(0, 240).replace(/\.$/, '')}.`, fault[2])
  );
}

export function notShared(path: string): Unavailable {
  return new Unavailable(
    `The Spark server doesn't share ${path} with this machine.`,
    'Give --data and --lake in storage that the cluster reaches, such as s3a://bucket/trips.',
  );
}
