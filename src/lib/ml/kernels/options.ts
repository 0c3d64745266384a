import type { TaskOptions } from '../../core/progress.js';
import type { Team } from './team.js';

/** Options of every step that runs kernels. */
export interface KernelOptions extends TaskOptions {
  /** How many threads work at once. Results never depend on it. Default: one for each core; in a browser, one. */
  threads?: number;
}

export const MAX_THREADS = 256;

/** Runs a job once. A worker finds the work by its module and name; the caller's own thread just calls it. */
export type RunJob = (
  job: { moduleUrl: string; name: string; input: unknown; work: (team: Team) => unknown },
  options: KernelOptions,
) => Promise<unknown>;
