import type { Workspace } from '../lake/workspace.js';
import type { KernelOptions } from '../ml/kernels/options.js';

/** The threads, progress and signal of a step on a workspace. */
export function kernelOptions({ task, threads }: Workspace): KernelOptions {
  return { signal: task.signal, onProgress: task.onProgress, threads };
}
