/**
 * Where each of `shares` (rising, from 0 to 1) falls when `weights` are laid end to end. The whole part of a position
 * is the index of a weight, and its fraction tells how far into that weight.
 */
export function positionsIn(weights: readonly number[], shares: readonly number[]): number[] {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  let index = 0;
  let before = 0;
  return shares.map((share) => {
    while (index < weights.length - 1 && before + weights[index] <= share * total) before += weights[index++];
    return index + Math.min(1, (share * total - before) / weights[index]);
  });
}

/** A list of `length` indices, each present in proportion to its weight: a uniform pick from it is a weighted draw. */
export function lottery(weights: readonly number[], length: number): number[] {
  const shares = Array.from({ length }, (_, at) => (at + 0.5) / length);
  return positionsIn(weights, shares).map(Math.floor);
}
