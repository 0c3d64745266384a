import type { Dataset } from '../dataset.js';
import { descend, type DescentOptions } from './descent.js';
import { designOf, TARGET } from './design.js';
import { gramOf, type Gram } from './gram.js';
import type { LinearModel } from './linear-model.js';
import { Moments } from './moments.js';
import { checkRegularisation, checkTarget, type Regularisation } from './settings.js';
import { termsOf } from './terms.js';

export type LinearOptions = Regularisation & DescentOptions;

/**
 * Fits an elastic net (Zou and Hastie, 2005), with a column for each level of a category. As in Spark MLlib, it
 * minimises `MSE/2 + λα·Σ|βⱼ| + λ(1 − α)/(2σ)·Σβⱼ²`, where β are the weights of the standardised columns and σ is the
 * target's standard deviation.
 */
export async function fitElasticNet(data: Dataset, target: Float32Array, options: LinearOptions): Promise<LinearModel> {
  checkTarget(data, target);
  checkRegularisation(options);
  const gram = gramOf(await new Moments(designOf(data)).addRows(data, target, options));
  return solveElasticNet(gram, new Float64Array(gram.design.width), options);
}

/** Fits from sums alone. It starts from `weights` and leaves its result there, for the next fit to start from. */
export async function solveElasticNet(gram: Gram, weights: Float64Array, options: LinearOptions): Promise<LinearModel> {
  const { lambda, alpha } = options;
  const { variances, means } = gram;
  if (variances[TARGET] > 0) {
    const l2 = (lambda * (1 - alpha)) / Math.sqrt(variances[TARGET]);
    await descend(gram, { l1: lambda * alpha, l2, variances }, weights, options);
  } else weights.fill(0);
  return { link: 'identity', base: means[TARGET], terms: termsOf(gram, weights) };
}
