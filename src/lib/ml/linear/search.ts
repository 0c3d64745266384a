// One pass a search sums each fold's products of columns, sparsely for categories. Coordinate descent (Friedman, Hastie and
// Tibshirani, 2010) uses only those sums, scaled by each fold's training rows. A logistic fit adds a pass for each Newton step.

import { checkWhole } from '../../core/checks.js';
import { step } from '../../core/progress.js';
import { sliceRows, type Dataset, type Part } from '../dataset.js';
import { foldRanges } from '../validation/folds.js';
import type { DescentOptions } from './descent.js';
import { designOf } from './design.js';
import { solveElasticNet } from './elastic-net.js';
import { gramOf } from './gram.js';
import { linearScores, type LinearModel } from './linear-model.js';
import { checkOutcomes, solveLogistic, totalLogLoss } from './logistic.js';
import { Moments } from './moments.js';
import { checkRegularisation, checkTarget, type Regularisation } from './settings.js';

export interface SearchOptions extends DescentOptions {
  lambdas: readonly number[];
  alphas: readonly number[];
  /** Each fold is a run of consecutive rows, so the rows should come in random order. Default 5. */
  folds?: number;
}

export interface GridPoint extends Regularisation {
  /** The mean over the held-out rows of the squared error, or for a logistic model of the log loss. */
  loss: number;
}

export interface LinearSearch {
  grid: GridPoint[];
  best: GridPoint;
  /** The best setting, fitted on all the rows. */
  model: LinearModel;
}

/** Chooses an elastic net's penalty by cross-validation. The rows are summed once, for all the folds and settings. */
export async function searchElasticNet(data: Dataset, target: Float32Array, options: SearchOptions) {
  checkTarget(data, target);
  return search({ data, target }, options, solveElasticNet, totalSquaredError);
}

/** Chooses a logistic regression's penalty by cross-validation. */
export async function searchLogistic(data: Dataset, target: Float32Array, options: SearchOptions) {
  checkOutcomes(data, target);
  return search({ data, target }, options, solveLogistic, totalLogLoss);
}

async function search(
  all: Part,
  options: SearchOptions,
  solve: typeof solveLogistic,
  totalLoss: typeof totalLogLoss,
): Promise<LinearSearch> {
  // From the strongest penalty down, so that each fit starts near its answer and a tie goes to the simpler model.
  const lambdas = options.lambdas.toSorted((a, b) => b - a);
  const grid = options.alphas.flatMap((alpha) => lambdas.map((lambda) => ({ lambda, alpha, loss: 0 })));
  if (grid.length === 0) throw new RangeError('A search needs at least one lambda and one alpha.');
  grid.forEach(checkRegularisation);

  const design = designOf(all.data);
  const folds = foldsOf(all, options.folds ?? 5);
  const sums: Moments[] = [];
  for (const { data, target } of folds) sums.push(await new Moments(design).addRows(data, target, options));
  const gramOfFolds = (chosen: Moments[]) => gramOf(chosen.reduce((sum, fold) => sum.add(fold), new Moments(design)));

  for (const [at, heldOut] of folds.entries()) {
    step(options, 'Cross-validating the linear model', at, folds.length);
    const gram = gramOfFolds(sums.toSpliced(at, 1));
    const weights = new Float64Array(design.width);
    for (const point of grid) {
      if (point.lambda === lambdas[0]) weights.fill(0);
      const model = await solve(gram, weights, { ...options, ...point }, folds.toSpliced(at, 1));
      point.loss += totalLoss(linearScores(model, heldOut.data), heldOut.target) / all.data.rows;
    }
  }
  const best = grid.reduce((least, point) => (point.loss < least.loss ? point : least));
  const model = await solve(gramOfFolds(sums), new Float64Array(design.width), { ...options, ...best }, folds);
  return { grid, best, model };
}

function foldsOf({ data, target }: Part, folds: number): Part[] {
  return foldRanges(data.rows, checkWhole('folds', folds, 2, data.rows)).map(({ start, end }) => ({
    data: sliceRows(data, start, end),
    target: target.subarray(start, end),
  }));
}

function totalSquaredError(scores: Float64Array, target: Float32Array): number {
  let sum = 0;
  for (let row = 0; row < scores.length; row++) sum += (scores[row] - target[row]) ** 2;
  return sum;
}
