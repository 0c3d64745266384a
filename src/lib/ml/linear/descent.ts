import type { TaskOptions } from '../../core/progress.js';
import { extrapolation } from './anderson.js';
import { FIRST_INPUT, TARGET } from './design.js';
import type { Gram } from './gram.js';
import { pacer } from './pacer.js';
import { combine, dot } from './vectors.js';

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

interface Position {
  weights: Float64Array;
  /** The Gram's products times the weights. */
  fitted: Float64Array;
}

const MAX_SWEEPS = 5000;

/** After every so many sweeps, the descent tries a jump to where they are heading. */
const SWEEPS_A_JUMP = 6;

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
  const trail: Position[] = [];
  for (let sweeps = 0; sweeps < MAX_SWEEPS && sweep(gram, penalty, weights, fitted) > enough; sweeps++) {
    trail.push({ weights: weights.slice(), fitted: fitted.slice() });
    if (trail.length === SWEEPS_A_JUMP) {
      const guess = jump(trail.splice(0));
      if (objective(gram, penalty, guess) < objective(gram, penalty, { weights, fitted })) {
        weights.set(guess.weights);
        fitted.set(guess.fitted);
      }
    }
    await pace();
  }
}

function jump(trail: Position[]): Position {
  const along = (part: keyof Position) => trail.map((position) => position[part]);
  const factors = [0, ...extrapolation(along('weights'))];
  return { weights: combine(along('weights'), factors), fitted: combine(along('fitted'), factors) };
}

/** What is minimised, less a constant. */
function objective(gram: Gram, penalty: Penalty, { weights, fitted }: Position): number {
  const scoreVariance = dot(weights, fitted) - dot(weights, gram.means) ** 2;
  return scoreVariance / 2 - dot(weights, gram.withTarget) + costOf(penalty, weights);
}

/** The value of the penalty. */
export function costOf({ l1, l2, variances }: Penalty, weights: Float64Array): number {
  let cost = 0;
  for (let column = FIRST_INPUT; column < weights.length; column++) {
    const size = Math.abs(weights[column]) * Math.sqrt(variances[column]);
    cost += l1 * size + (l2 / 2) * size * size;
  }
  return cost;
}

/** Sets each weight in turn to its best value, and returns the gain. */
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
