import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../core/errors.js';
import { plural } from '../../core/format.js';
import { warn } from '../../core/progress.js';
import type { TaskOptions } from '../../core/progress.js';

/** A failure that may pass: throttling, a server that is down, a broken connection, an error page. */
export class Setback extends Error {
  constructor(
    cause: string,
    readonly detail: {
      /** How long the server asked us to wait. */
      waitSeconds?: number;
      /** It turns us away, which may last long. */
      throttled?: boolean;
      /** The attempt got further than any before it, so it doesn't count as a failure. */
      advanced?: boolean;
    } = {},
  ) {
    super(cause);
  }
}

export interface RetryOptions extends TaskOptions {
  /** How often to try again without getting any further. Default: 6, and while throttled for an hour. */
  retries?: number;
  /** The first wait, which doubles with each retry. Default 2. */
  waitSeconds?: number;
}

export const RETRIES = 6;

/** In first waits, so by default five minutes and an hour. */
const LONGEST_WAIT = 150;
const LONGEST_BLOCK = 1800;

/** However long the server asks for. */
const LONGEST_WAIT_SECONDS = 3600;

/** Repeats `attempt` after each `Setback`, waiting longer each time. */
export async function withRetries<Result>(url: URL, options: RetryOptions, attempt: () => Promise<Result>) {
  const { retries = RETRIES, waitSeconds = 2, signal } = options;
  for (let failures = 0, waited = 0; ; failures++) {
    try {
      return await attempt();
    } catch (error) {
      signal?.throwIfAborted();
      if (!(error instanceof Setback)) throw error;
      const { advanced, throttled, waitSeconds: asked } = error.detail;
      if (advanced) [failures, waited] = [0, 0];
      const outlasting = throttled && options.retries === undefined && waited < LONGEST_BLOCK * waitSeconds;
      if (failures >= retries && !outlasting) {
        throw new InputError(
          `${url.href} could not be downloaded in ${plural(failures + 1, 'attempt')}: ${error.message}.`,
          'Check the connection, or wait a while, and run the same command: it goes on from where it stopped.',
        );
      }
      const backoff = waitSeconds * Math.min(LONGEST_WAIT, 2 ** failures);
      // A server whose short waits have not helped so far gets longer ones.
      const wait = Math.min(LONGEST_WAIT_SECONDS, Math.max(asked ?? backoff, failures >= retries ? backoff : 0));
      waited += wait;
      warn(options, `${url.pathname.split('/').at(-1)}: ${error.message}. Trying again in ${Math.ceil(wait)} s.`);
      await sleep(wait * 1000, undefined, { signal }).catch(() => signal?.throwIfAborted());
    }
  }
}
