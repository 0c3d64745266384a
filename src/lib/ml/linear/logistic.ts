import { InputError } from '../../core/errors.js';
import type { Dataset, Part } from '../dataset.js';
import { costOf, descend } from './descent.js';
import { designOf, TARGET } from './design.js';
import type { LinearOptions } from './elastic-net.js';
import { gramOf, type Gram } from './gram.js';
import { linearScores, sigmoid, type LinearModel } from './linear-model.js';
import { Moments } from './moments.js';
import { checkRegularisation, checkTarget } from './settings.js';
import { termsOf } from './terms.js';
import { combine, dot } from './vectors.js';

const MAX_STEPS = 50;

/** No probability is taken as nearer to 0 or 1 than this, so that separable rows leave the weights finite. */
const CERTAINTY = 1e-6;

/**
 * Fits a logistic regression to a target of 0 and 1. As in Spark MLlib, it minimises the mean log loss plus
 * `λα·Σ|βⱼ| + λ(1 − α)/2·Σβⱼ²`, where β are the weights of the standardised columns.
 */
export async function fitLogistic(data: Dataset, target: Float32Array, options: LinearOptions): Promise<LinearModel> {
  checkOutcomes(data, target);
  checkRegularisation(options);
  const gram = gramOf(await new Moments(designOf(data)).addRows(data, target, options));
  return solveLogistic(gram, new Float64Array(gram.design.width), options, [{ data, target }]);
}

export function checkOutcomes(data: Dataset, target: Float32Array): void {
  checkTarget(data, target);
  const other = target.find((outcome) => outcome !== 0 && outcome !== 1);
  if (other !== undefined)
    throw new InputError(`A logistic model's target is 0 or 1, but one is ${other}.`, 'Give 1 for yes and 0 for no.');
}

/**
 * Takes Newton steps, each a weighted elastic net (Friedman, Hastie and Tibshirani, 2010), and halves one that
 * overshoots. `gram` holds the unweighted sums of `parts`. It starts from `weights`, and leaves its result there.
 */
export async function solveLogistic(
  gram: Gram,
  weights: Float64Array,
  options: LinearOptions,
  parts: readonly Part[],
): Promise<LinearModel> {
  const { variances, means } = gram;
  const [l1, l2] = [options.lambda * options.alpha, options.lambda * (1 - options.alpha)];
  const evaluate = (base: number, at: Float64Array) => {
    const model: LinearModel = { link: 'logit', base, terms: termsOf(gram, at) };
    const scores = parts.map(({ data }) => linearScores(model, data));
    const loss = parts.reduce((sum, { target }, part) => sum + totalLogLoss(scores[part], target), 0) / gram.weight;
    return { model, scores, objective: loss + costOf({ l1, l2, variances }, at) };
  };

  const share = bounded(means[TARGET]);
  if (variances[TARGET] === 0) weights.fill(0);
  let current = evaluate(Math.log(share / (1 - share)), weights);
  for (let steps = 0; steps < MAX_STEPS && variances[TARGET] > 0; steps++) {
    const local = await localProblem(gram, parts, current.scores, options);
    const scale = gram.weight / local.weight;
    let next: Float64Array = weights.slice();
    await descend(local, { l1: l1 * scale, l2: l2 * scale, variances }, next, options);
    let trial = evaluate(local.means[TARGET] - dot(local.means, next) + dot(means, next), next);
    for (let halvings = 0; halvings < MAX_STEPS && trial.objective > current.objective + 1e-12; halvings++) {
      next = combine([next, weights], [0.5, 0.5]);
      trial = evaluate((trial.model.base + current.model.base) / 2, next);
    }
    const gain = current.objective - trial.objective;
    weights.set(next);
    current = trial;
    // Newton's error squares at each step, so the next gain would be about the square of this one.
    if (gain ** 2 < (options.tolerance ?? 1e-10) / 100) break;
  }
  return current.model;
}

/** The least-squares problem that matches the log loss around the present scores. */
async function localProblem(gram: Gram, parts: readonly Part[], scores: Float64Array[], options: LinearOptions) {
  const moments = new Moments(gram.design);
  for (const [part, { data, target }] of parts.entries()) {
    const [curvatures, response] = [new Float64Array(data.rows), scores[part].slice()];
    for (let row = 0; row < data.rows; row++) {
      const chance = sigmoid(response[row]);
      curvatures[row] = Math.max(chance * (1 - chance), CERTAINTY);
      response[row] += (target[row] - chance) / curvatures[row];
    }
    await moments.addRows(data, response, options, curvatures);
  }
  return gramOf(moments);
}

function bounded(chance: number): number {
  return Math.min(1 - CERTAINTY, Math.max(CERTAINTY, chance));
}

/** The log loss of scores in log-odds, summed over the rows. */
export function totalLogLoss(scores: Float64Array, outcomes: Float32Array): number {
  let sum = 0;
  for (let row = 0; row < scores.length; row++) {
    const against = outcomes[row] === 1 ? -scores[row] : scores[row];
    sum += Math.max(against, 0) + Math.log1p(Math.exp(-Math.abs(against)));
  }
  return sum;
}
