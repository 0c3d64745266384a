import { isBusy, isCrowded, watchLoad } from '../../../core/machine-load.js';

/** Runs past which more would tell little. */
const MOST_RUNS = 5;

/**
 * The least time that `work` takes, in seconds. It runs once, and again while another run fits in `allowance` seconds.
 * Whatever else the machine does can only add time, so the least is the fairest.
 */
export async function leastSeconds(
  work: () => Promise<unknown>,
  allowance: number,
  now: () => number = () => performance.now() / 1000,
): Promise<number> {
  const deadline = now() + allowance;
  let least = Infinity;
  for (let run = 0; run < MOST_RUNS && (run === 0 || now() + least <= deadline); run++) {
    const started = now();
    await work();
    least = Math.min(least, now() - started);
  }
  return least;
}

/**
 * Makes some measurements, and marks them all as busy if the machine was, before them or over their span.
 * @param measure Gets the seconds to spend on repeats: none on a busy machine, where they would be wasted.
 */
export async function watchingLoad<Time>(
  { threads, seconds }: { threads: number; seconds: number },
  measure: (seconds: number) => Promise<Time[]>,
): Promise<(Time & { busy: boolean })[]> {
  const wasBusy = isBusy(threads);
  const load = watchLoad();
  const times = await measure(wasBusy ? 0 : seconds);
  const busy = wasBusy || isCrowded(load(), threads);
  return times.map((time) => ({ ...time, busy }));
}

/** Only times from a machine that is known to have been quiet are reused, or concluded from. */
export function allQuiet(times: readonly { busy?: boolean }[]): boolean {
  return times.every(({ busy }) => busy === false);
}
