import type { Engine } from '../engine/engine.js';

/** Each file at work holds a row group or two in memory, and one of the four threads that Node has for such calls. */
const MOST_ON_DUCKDB = 3;

/** On Spark a file is one task, so this many keep a cluster of that many cores busy. */
const MOST_ON_SPARK = 32;

/** How many files an engine works on at a time. */
export function concurrencyOf({ dialect }: Engine, threads: number): number {
  return dialect.name === 'spark' ? MOST_ON_SPARK : Math.min(threads, MOST_ON_DUCKDB);
}

/**
 * Maps several files at a time, since an engine can hardly spread a small file over its threads. After a failure no
 * more are begun, and when the others have ended, that of the earliest item is thrown.
 */
export async function inParallel<Item, Result>(
  items: readonly Item[],
  concurrency: number,
  work: (item: Item, at: number) => Promise<Result>,
): Promise<Result[]> {
  const begun: Promise<Result>[] = [];
  let failed = false;
  const worker = async () => {
    while (!failed && begun.length < items.length) {
      const result = work(items[begun.length], begun.length);
      begun.push(result);
      await result.catch(() => (failed = true));
    }
  };
  await Promise.all(Array.from({ length: concurrency }, worker));
  return Promise.all(begun);
}

/** Sharing a file among threads takes about this much more work than giving it to one. */
const COST_OF_SHARING = 1.15;

/** How many threads a build has, and how many files it works on at a time. */
export interface Parallelism {
  threads: number;
  concurrency: number;
}

/**
 * As `inParallel`, for files that the engine writes. If they divide evenly among the threads, each keeps to one.
 * @param sizeOf How much work an item is, in any unit.
 */
export function eachFile<Item, Result>(
  engine: Engine,
  items: readonly Item[],
  { threads, concurrency, sizeOf }: Parallelism & { sizeOf: (item: Item, at: number) => number },
  work: (item: Item, at: number) => Promise<Result>,
): Promise<Result[]> {
  const loads = new Array<number>(concurrency).fill(0);
  items.forEach((item, at) => (loads[loads.indexOf(Math.min(...loads))] += sizeOf(item, at)));
  const isEven = Math.max(...loads) < (COST_OF_SHARING * loads.reduce((sum, load) => sum + load)) / threads;
  const run = () => inParallel(items, concurrency, work);
  return isEven && engine.unshared ? engine.unshared(run) : run();
}
