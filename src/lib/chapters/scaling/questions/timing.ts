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
