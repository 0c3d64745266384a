import type { TaskOptions } from '../../core/progress.js';

/** Options of every step that runs kernels. */
export interface KernelOptions extends TaskOptions {
  /** How many threads work at once. Results never depend on it. Default: one for each core. */
  threads?: number;
}
