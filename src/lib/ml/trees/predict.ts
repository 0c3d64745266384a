import type { Dataset } from '../dataset.js';
import { defineJob } from '../kernels/job.js';
import type { KernelOptions } from '../kernels/options.js';
import { shareDataset } from '../kernels/share.js';
import type { Team } from '../kernels/team.js';
import { predictionOf, type TreeEnsemble } from './model.js';
import { packEnsemble } from './pack.js';
import { mapRows } from './row-batches.js';

/** The more rows go down a tree together, the less each node costs a row; these still fit a core's cache. */
const TASK_ROWS = 2 ** 14;

/** Predicts every row. The data must have the model's features, in its order. */
export async function predictTrees(model: TreeEnsemble, data: Dataset, options?: KernelOptions): Promise<Float64Array> {
  const ensemble = packEnsemble(model, data);
  const { trees, base, link } = model;
  return predictRows({ ensemble, trees: trees.length, base, link, data: shareDataset(data) }, options);
}

interface Prediction extends Pick<TreeEnsemble, 'base' | 'link'> {
  ensemble: Uint8Array;
  trees: number;
  data: Dataset;
}

export const predictRows = defineJob(import.meta.url, 'predictRows', (team: Team<'predict'>, input: Prediction) => {
  const [scores] = mapRows(team, input.data, {
    kernel: 'predict',
    message: 'Predicting',
    taskRows: TASK_ROWS,
    outputs: 1,
    scratchBytes: 2 * (2 * TASK_ROWS + 7),
    args: [team.copy(input.ensemble), input.trees, input.base],
  });
  if (input.link !== 'identity') scores.forEach((score, row) => (scores[row] = predictionOf(input, score)));
  return scores;
});
