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
