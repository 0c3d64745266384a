import { status, type ServiceError } from '@grpc/grpc-js';
import { Unavailable, messageOf } from '../../core/errors.js';
import type { Remote } from './remote.js';
import { SparkError } from './spark-error.js';

function statusOf(error: unknown): status | undefined {
  return error instanceof Error && 'details' in error ? (error as ServiceError).code : undefined;
}

/** True if the connection failed, rather than the work. */
export function isDropped(error: unknown): boolean {
  const code = statusOf(error);
  if (code === status.INTERNAL) return /RST_STREAM|INVALID_CURSOR\.DISCONNECTED/.test(messageOf(error));
  return code === status.UNAVAILABLE || code === status.DEADLINE_EXCEEDED || code === status.CANCELLED;
}

/** The error to show for a failed call. It never holds the token, and so has no `cause`. */
export function explainFailure(error: unknown, remote: Remote, wasReached: boolean): unknown {
  const code = statusOf(error);
  if (code === undefined) return error;
  const secrets = Object.values(remote.headers).map((value) => value.replace(/^Bearer /, ''));
  const said = secrets
    .filter((secret) => secret.length > 3)
    .reduce((text, secret) => text.replaceAll(secret, '…'), messageOf(error).replace(/^\d+ [A-Z_]+: /, ''));
  const server = `The Spark server at ${remote.address}`;
  if (code === status.UNAUTHENTICATED || code === status.PERMISSION_DENIED) {
    return new Unavailable(`${server} refused access.`, 'Check the token in SPARK_REMOTE (sc://host:port/;token=…).');
  }
  if (wasReached && (isDropped(error) || said.includes('INVALID_HANDLE'))) {
    return new Unavailable(`${server} was lost, or has restarted.`, 'Run the command again once it is back.');
  }
  if (isDropped(error) || code === status.UNIMPLEMENTED) {
    const cause = /E[A-Z]{5,}|certificate[\w ]*|wrong version number|Deadline exceeded/.exec(said)?.[0];
    return new Unavailable(
      `${server} can't be reached${remote.tls ? ' over TLS' : ''}${cause ? ` (${cause})` : ''}.`,
      'Check that Spark Connect runs there, and the port and use_ssl in SPARK_REMOTE; or unset it for a local Spark.',
    );
  }
  // A fault in a query is followed by its whole plan.
  return new SparkError(said.replace(/(SQLSTATE: .*);\n[^]*/, '$1'));
}
