/** The chance that Student's t is over t: Wallace's (1959) normal deviate, in Abramowitz and Stegun's 26.2.17. */
export function beyond(t: number, freedom: number): number {
  const z = ((8 * freedom + 1) / (8 * freedom + 3)) * Math.sqrt(freedom * Math.log1p((t * t) / freedom));
  const k = 1 / (1 + 0.2316419 * z);
  const series = k * (0.31938153 + k * (-0.356563782 + k * (1.781477937 + k * (-1.821255978 + k * 1.330274429))));
  const tail = (Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI)) * series;
  return t < 0 ? 1 - tail : tail;
}

/** The distance from zero, either way, that a mixture of t's passes with this chance. */
export function mixtureQuantile(
  parts: readonly { weight: number; centre: number; error: number }[],
  freedom: number,
  chance: number,
): number {
  let [total, least, most] = [0, Infinity, 0];
  for (const { weight, centre, error } of parts) {
    [total, least, most] = [total + weight, Math.min(least, error), Math.max(most, Math.abs(centre) + 100 * error)];
  }
  if (least === 0) return 0;
  while (most > least * 1.001) {
    const middle = Math.sqrt(least * most);
    let passing = 0;
    for (const { weight, centre, error } of parts) {
      passing += weight * (beyond((middle - centre) / error, freedom) + beyond((middle + centre) / error, freedom));
    }
    if (passing > chance * total) least = middle;
    else most = middle;
  }
  return most;
}
