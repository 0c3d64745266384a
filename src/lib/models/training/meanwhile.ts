import { setImmediate } from 'node:timers/promises';

/** Does some work on this thread once a job that was just asked for has gone to its workers. */
export async function meanwhile<Result>(work: () => Result): Promise<Result> {
  await setImmediate();
  return work();
}
