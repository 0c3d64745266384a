import { rankedAt } from './ranked.js';

/**
 * The bound of split conformal prediction (Lei, G'Sell, Rinaldo, Tibshirani and Wasserman, 2018): a new score that is
 * exchangeable with these stays at or below it with probability `level` or more. Infinity if they are too few to tell.
 */
export function conformalBound(scores: ArrayLike<number>, level: number): number {
  // The allowance keeps 0.9 × 10 from rounding up to rank 10.
  const rank = Math.ceil((scores.length + 1) * level - 1e-9);
  return rank > scores.length ? Infinity : rankedAt(new Float64Array(scores), rank - 1);
}
