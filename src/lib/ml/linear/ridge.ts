import type { TaskOptions } from '../../core/progress.js';
import type { Dataset } from '../dataset.js';
import { descend } from './descent.js';
import { designOf, TARGET } from './design.js';
import { gramOf } from './gram.js';
import { linearScores } from './linear-model.js';
import { Moments } from './moments.js';
import { termsOf } from './terms.js';

export interface RidgeFit {
  intercept: number;
  slopes: number[];
  /** The weighted R² on the same rows; 1 if the target is constant. */
  r2: number;
}

/** Minimises `Σ weight·error² + penalty·Σ slope²`, on columns as they are: not standardised, and with no missing value. */
export async function fitRidge(
  columns: Float32Array[],
  target: Float64Array,
  weights: Float64Array,
  penalty: number,
  task: TaskOptions,
): Promise<RidgeFit> {
  const features = columns.map((_, at) => ({ name: String(at), kind: 'numeric' as const }));
  const data: Dataset = { rows: target.length, features, columns };
  const design = designOf(data);
  // Measured from its first value, a target far from zero keeps the digits in which it varies.
  const offsets = target.map((value) => value - target[0]);
  const gram = gramOf(await new Moments(design).addRows(data, offsets, task, weights));
  const solution = new Float64Array(design.width);
  const variances = new Float64Array(design.width).fill(1);
  await descend(gram, { l1: 0, l2: penalty / gram.weight, variances }, solution, { ...task, tolerance: 1e-16 });

  const slopes = design.numbers.map(({ column }) => solution[column]);
  const fitted = linearScores({ link: 'identity', base: gram.means[TARGET], terms: termsOf(gram, solution) }, data);
  const squares = fitted.reduce((sum, value, row) => sum + weights[row] * (value - offsets[row]) ** 2, 0);
  return {
    intercept: slopes.reduce((rest, slope, at) => rest - slope * columns[at][0], target[0] + fitted[0]),
    slopes,
    r2: gram.variances[TARGET] > 0 ? 1 - squares / gram.weight / gram.variances[TARGET] : 1,
  };
}
