import type { Dataset } from '../dataset.js';
import { defineJob } from '../kernels/job.js';
import type { KernelOptions } from '../kernels/options.js';
import { shareColumn, shareDataset } from '../kernels/share.js';
import type { Team } from '../kernels/team.js';
import { predictionOf, type TreeEnsemble } from './model.js';
import { packEnsemble } from './pack.js';
import { asFloat32 } from './ranks.js';
import { mapRows } from './row-batches.js';

/** The more rows go down a tree together, the less each node costs a row; these still fit a core's cache. */
const TASK_ROWS = 2 ** 14;
const TASK_VALUES = 2 ** 21;

export interface PredictOptions extends KernelOptions {
  /** Gives scores, which SHAP values add up to, in place of the chances or counts that they stand for. */
  raw?: boolean;
  /** Each row's starting score, for a model that was fitted with offsets. */
  offset?: Float32Array;
}

/** Predicts every row. The data must have the model's features, in its order. */
export async function predictTrees(
  model: TreeEnsemble,
  data: Dataset,
  options: PredictOptions = {},
): Promise<Float64Array> {
  const [ranked, rows] = asFloat32(model, data);
  const ensemble = packEnsemble(ranked, rows);
  const { trees, base, sigmoid } = model;
  const link = options.raw ? 'identity' : model.link;
  const offset = options.offset && shareColumn(options.offset);
  if (offset && offset.length !== data.rows)
    throw new RangeError(`There are ${offset.length} offsets for ${data.rows} rows.`);
  return predictRows({ ensemble, trees: trees.length, base, link, sigmoid, offset, data: shareDataset(rows) }, options);
}

interface Prediction extends Pick<TreeEnsemble, 'base' | 'link' | 'sigmoid'> {
  offset?: Float32Array;
  ensemble: Uint8Array;
  trees: number;
  data: Dataset;
}

export const predictRows = defineJob(
  'ml/trees/predict.js',
  'predictRows',
  (team: Team<'predict'>, input: Prediction) => {
    const { rows, columns } = input.data;
    const taskRows = 8 * Math.ceil(Math.min(TASK_ROWS, TASK_VALUES / columns.length, rows || 1) / 8);
    const [scores] = mapRows(team, input.data, {
      kernel: 'predict',
      message: 'Predicting',
      taskRows,
      outputs: 1,
      scratchBytes: 2 * (2 * taskRows + 7),
      args: [team.copy(input.ensemble), input.trees, input.base],
    });
    input.offset?.forEach((start, row) => (scores[row] += start));
    if (input.link !== 'identity') scores.forEach((score, row) => (scores[row] = predictionOf(input, score)));
    return scores;
  },
);
