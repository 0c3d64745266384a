/** Each file at work holds a row group or two in memory, and one of the four threads that Node has for such calls. */
const MOST_AT_ONCE = 3;

/**
 * Maps several files at a time, since an engine can hardly spread a small file over its threads. After a failure no
 * more are begun, and when the others have ended, that of the earliest item is thrown.
 */
export async function inParallel<Item, Result>(
  items: readonly Item[],
  threads: number,
  work: (item: Item, at: number) => Promise<Result>,
): Promise<Result[]> {
  const begun: Promise<Result>[] = [];
  let failed = false;
  const lane = async () => {
    while (!failed && begun.length < items.length) {
      const result = work(items[begun.length], begun.length);
      begun.push(result);
      await result.catch(() => (failed = true));
    }
  };
  await Promise.all(Array.from({ length: Math.min(threads, MOST_AT_ONCE) }, lane));
  return Promise.all(begun);
}
