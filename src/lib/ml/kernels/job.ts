import { runJob } from '#run-job';
import { InputError } from '../../core/errors.js';
import { MAX_THREADS, type KernelOptions } from './options.js';
import type { Team } from './team.js';

/** Long work that runs off the main thread. */
export interface Job<Input, Output> {
  (input: Input, options?: KernelOptions): Promise<Output>;
  /** What the leading worker runs. */
  readonly work: (team: Team, input: Input) => Output;
}

/**
 * Makes a job of synchronous `work`, which a worker runs with the kernels of the `assembly` folder beside it.
 * Input and output cross threads by structured clone, so large arrays should be in shared memory. In a browser
 * the caller's thread runs it, perhaps more than once, so it must leave its input as it was.
 *
 * @param moduleUrl The caller's URL, or its path within `lib`, since bundlers warn of `import.meta`. The worker imports
 * that module, so keep its imports light.
 * @param name The name under which that module exports the job.
 */
export function defineJob<Kernel extends string, Input, Output>(
  moduleUrl: string,
  name: string,
  work: (team: Team<Kernel>, input: Input) => Output,
): Job<Input, Output> {
  async function job(input: Input, options: KernelOptions = {}): Promise<Output> {
    const { threads = 1 } = options;
    if (!Number.isInteger(threads) || threads < 1 || threads > MAX_THREADS) {
      throw new InputError(`Can't work on ${threads} threads.`, `Give a whole number from 1 to ${MAX_THREADS}.`);
    }
    return (await runJob({ moduleUrl, name, input, work: (team) => work(team, input) }, options)) as Output;
  }
  return Object.assign(job, { work });
}
