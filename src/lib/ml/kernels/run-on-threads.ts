// `#run-job` in Node.
import { readFile } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { MAX_THREADS, type RunJob } from './options.js';
import { runOnPool } from './pool.js';
import { threadsWithin } from './thread-share.js';

const compiled = new Map<string, WebAssembly.Module>();

export const runJob: RunJob = async ({ moduleUrl: path, name, input }, options) => {
  const moduleUrl = new URL(path, new URL('../..', import.meta.url)).href;
  const { threads = Math.min(availableParallelism(), MAX_THREADS) } = options;
  const url = new URL('kernels.wasm', moduleUrl);
  const kernels = compiled.get(url.href) ?? (await WebAssembly.compile(await readFile(url)));
  compiled.set(url.href, kernels);
  return runOnPool({ kernels, threads: threadsWithin(threads) }, { moduleUrl, name, input }, options);
};
