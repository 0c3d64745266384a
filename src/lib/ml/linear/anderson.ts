import { combine, dot } from './vectors.js';

/**
 * Guesses where a slowly converging sequence is heading, by Anderson extrapolation (Bertrand and Massias, 2021).
 * Gives a factor for each point but the first: they add up to 1, and make the combined step as short as possible.
 * Where the steps are parallel the factors may be NaN, so the caller must check that the guess is an improvement.
 */
export function extrapolation(points: readonly Float64Array[]): number[] {
  const steps = points.slice(1).map((point, at) => combine([point, points[at]], [1, -1]));
  // Gauss-Jordan elimination of `products · x = 1`. The matrix is positive semi-definite, so it needs no pivoting.
  const system = steps.map((a) => [...steps.map((b) => dot(a, b)), 1]);
  system.forEach((pivot, at) => {
    for (const row of system) {
      const factor = row === pivot ? 0 : row[at] / pivot[at];
      pivot.forEach((value, column) => (row[column] -= factor * value));
    }
  });
  const solution = system.map((row, at) => row[steps.length] / row[at]);
  const total = solution.reduce((sum, value) => sum + value);
  return solution.map((value) => value / total);
}
