// Least squares for days whose noise is partly handed on from one to the next: a `share` of its variance is AR(1), and
// keeps `memory` of itself for a day.

import type { Gap } from './days.js';

/** The lower triangle of XᵀΣ⁻¹X, and log |Σ|, by Kalman's filter, which steps over missing days. */
export function whitened(days: readonly Gap[], columns: Float64Array[], memory: number, share: number) {
  const width = columns.length;
  const products = new Float64Array(width * width);
  const [states, surprises] = [new Float64Array(width), new Float64Array(width)];
  let [doubt, logSize] = [share, 0];
  for (let row = 0; row < days.length; row++) {
    const kept = keptOf(days, row, memory);
    doubt = kept * kept * (doubt - share) + share;
    const variance = doubt + 1 - share;
    for (let a = 0; a < width; a++) {
      surprises[a] = columns[a][row] - kept * states[a];
      states[a] = kept * states[a] + (doubt / variance) * surprises[a];
      const scaled = surprises[a] / variance;
      for (let b = 0; b <= a; b++) products[a * width + b] += scaled * surprises[b];
    }
    doubt *= 1 - doubt / variance;
    logSize += Math.log(variance);
  }
  return { products, logSize };
}

function keptOf(days: readonly Gap[], row: number, memory: number): number {
  const apart = row === 0 ? Infinity : days[row].day - days[row - 1].day;
  return apart === 1 ? memory : memory ** apart;
}

/**
 * Fits the last column by the others, whose coefficients have these prior sizes, by Cholesky's method. Gives the squares
 * that are left, and the last coefficient with its precision.
 */
export function ridge(products: Float64Array, sizes: number[]) {
  const width = sizes.length + 1;
  const lower = products.slice();
  let [logRidge, precision] = [0, 0];
  for (let pivot = 0; pivot < sizes.length; pivot++) {
    precision = Math.max(0, lower[pivot * width + pivot]) + sizes[pivot] ** -2;
    logRidge += Math.log(precision * sizes[pivot] ** 2);
    for (let a = pivot + 1; a < width; a++) {
      const factor = lower[a * width + pivot] / precision;
      for (let b = pivot + 1; b <= a; b++) lower[a * width + b] -= factor * lower[b * width + pivot];
    }
  }
  // Made-up data may have no noise but rounding's.
  return {
    squares: Math.max(lower[width * width - 1], 1e-18),
    logRidge,
    precision,
    coefficient: lower[width * width - 2] / precision,
  };
}

/** wᵀRw, where days that are d apart have the correlation memoryᵈ. */
export function correlatedSquares(days: readonly Gap[], weights: Float64Array, memory: number): number {
  let [carried, sum] = [0, 0];
  for (let row = 0; row < days.length; row++) {
    carried *= keptOf(days, row, memory);
    sum += weights[row] * (weights[row] + 2 * carried);
    carried += weights[row];
  }
  return sum;
}
