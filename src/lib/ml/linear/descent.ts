import type { TaskOptions } from '../../core/progress.js';
import { FIRST_INPUT, TARGET } from './design.js';
import type { Gram } from './gram.js';
import { pacer } from './pacer.js';

/** The penalty `l1·Σ|βⱼσⱼ| + l2/2·Σ(βⱼσⱼ)²`, where σⱼ² is `variances[j]`. */
export interface Penalty {
  l1: number;
  l2: number;
  variances: Float64Array;
}

export interface DescentOptions extends TaskOptions {
  /** Stops when a sweep improves the objective by less than this share of the target's variance. Default 1e-10. */
  tolerance?: number;
}

const MAX_SWEEPS = 5000;

/**
 * Minimises half the mean squared error plus the penalty, by coordinate descent with covariance updates (Friedman,
 * Hastie and Tibshirani, 2010). It starts from `weights`, and leaves the result there. No row is read.
 */
export async function descend(gram: Gram, penalty: Penalty, weights: Float64Array, options: DescentOptions) {
  const fitted = new Float64Array(weights.length);
  for (let column = FIRST_INPUT; column < weights.length; column++) {
    if (gram.variances[column] === 0) weights[column] = 0;
    else if (weights[column] !== 0) addColumn(gram, column, weights[column], fitted);
  }
  const enough = (options.tolerance ?? 1e-10) * gram.variances[TARGET];
  const pace = pacer(options);
  for (let sweeps = 0; sweeps < MAX_SWEEPS && sweep(gram, penalty, weights, fitted) > enough; sweeps++) await pace();
}

/** Sets each weight in turn to its best value, and returns the gain. `fitted` is the products times the weights. */
function sweep(gram: Gram, { l1, l2, variances }: Penalty, weights: Float64Array, fitted: Float64Array): number {
  let meanScore = dot(gram.means, weights);
  let gain = 0;
  for (let column = FIRST_INPUT; column < weights.length; column++) {
    const variance = gram.variances[column];
    if (variance === 0) continue;
    const residual = gram.withTarget[column] - fitted[column] + gram.means[column] * meanScore;
    const pull = residual + variance * weights[column];
    const curvature = variance + l2 * variances[column];
    const best = (Math.sign(pull) * Math.max(0, Math.abs(pull) - l1 * Math.sqrt(variances[column]))) / curvature;
    const change = best - weights[column];
    if (change === 0) continue;
    weights[column] = best;
    addColumn(gram, column, change, fitted);
    meanScore += change * gram.means[column];
    gain += (curvature * change * change) / 2;
  }
  return gain;
}

function addColumn({ products }: Gram, column: number, factor: number, fitted: Float64Array): void {
  const { starts, columns, values } = products;
  for (let at = starts[column], end = starts[column + 1]; at < end; at++) fitted[columns[at]] += factor * values[at];
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}
