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
      /** The attempt got further than any before it, so it doesn't count as a failure. */
      advanced?: boolean;
    } = {},
  ) {
    super(cause);
  }
}

export interface RetryOptions extends TaskOptions {
  /** How often to try again without getting any further. Default 6. */
  retries?: number;
  /** The first wait, which doubles with each retry. Default 2. */
  waitSeconds?: number;
}

const LONGEST_WAIT_SECONDS = 300;

/** Repeats `attempt` after each `Setback`, waiting longer each time. */
export async function withRetries<Result>(url: URL, options: RetryOptions, attempt: () => Promise<Result>) {
  const { retries = 6, waitSeconds = 2, signal } = options;
  for (let failures = 0; ; failures++) {
    try {
      return await attempt();
    } catch (error) {
      signal?.throwIfAborted();
      if (!(error instanceof Setback)) throw error;
      if (error.detail.advanced) failures = 0;
      if (failures >= retries) {
        throw new InputError(
          `${url.href} could not be downloaded in ${plural(failures + 1, 'attempt')}: ${error.message}.`,
          'Check the connection, or wait a while, and run the same command: it goes on from where it stopped.',
        );
      }
      const wait = Math.min(LONGEST_WAIT_SECONDS, error.detail.waitSeconds ?? waitSeconds * 2 ** failures);
      warn(options, `${url.pathname.split('/').at(-1)}: ${error.message}. Trying again in ${Math.ceil(wait)} s.`);
      await sleep(wait * 1000, undefined, { signal }).catch(() => signal?.throwIfAborted());
    }
  }
}
