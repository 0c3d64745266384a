import { readFile } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { InputError } from '../../core/errors.js';
import type { KernelOptions } from './options.js';
import { runOnPool } from './pool.js';
import type { Team } from './team.js';

/** Long work that runs off the main thread. */
export interface Job<Input, Output> {
  (input: Input, options?: KernelOptions): Promise<Output>;
  /** What the leading worker runs. */
  readonly work: (team: Team, input: Input) => Output;
}

const MAX_THREADS = 256;

const compiled = new Map<string, WebAssembly.Module>();

/**
 * Makes a job of synchronous `work`, which a worker runs with the kernels of the `assembly` folder beside it.
 * Input and output cross threads by structured clone, so large arrays should be in shared memory.
 *
 * @param moduleUrl The caller's `import.meta.url`. The worker imports that module, so keep its imports light.
 * @param name The name under which that module exports the job.
 */
export function defineJob<Kernel extends string, Input, Output>(
  moduleUrl: string,
  name: string,
  work: (team: Team<Kernel>, input: Input) => Output,
): Job<Input, Output> {
  async function job(input: Input, options: KernelOptions = {}): Promise<Output> {
    const { threads = Math.min(availableParallelism(), MAX_THREADS) } = options;
    if (!Number.isInteger(threads) || threads < 1 || threads > MAX_THREADS) {
      throw new InputError(`Can't work on ${threads} threads.`, `Give a whole number from 1 to ${MAX_THREADS}.`);
    }
    const kernels = await compile(new URL('kernels.wasm', moduleUrl));
    return (await runOnPool({ kernels, threads }, { moduleUrl, name, input }, options)) as Output;
  }
  return Object.assign(job, { work });
}

async function compile(url: URL): Promise<WebAssembly.Module> {
  const kernels = compiled.get(url.href) ?? (await WebAssembly.compile(await readFile(url)));
  compiled.set(url.href, kernels);
  return kernels;
}
