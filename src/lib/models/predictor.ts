import { rowOf, type Dataset } from '../ml/dataset.js';
import type { KernelOptions } from '../ml/kernels/options.js';
import { predictLinear, type LinearModel } from '../ml/linear/linear-model.js';
import type { TreeEnsemble } from '../ml/trees/model.js';
import { predictRow } from '../ml/trees/predict-row.js';

/** One fitted model. */
export type Regressor =
  | { kind: 'constant'; value: number }
  | { kind: 'linear'; linear: LinearModel }
  | { kind: 'trees'; trees: TreeEnsemble };

/** The least and the most that a prediction can be. Null is no limit. */
export type Range = [least: number | null, most: number | null];

/** Holds a value within a range. Amounts are never negative, so that is the default. */
export function within(value: number, [least, most]: Range = AMOUNT): number {
  return Math.min(most ?? Infinity, Math.max(least ?? -Infinity, value));
}

const AMOUNT: Range = [0, null];

/** What a learner fits, as plain JSON. A prediction is the offset plus the score, held within the range. */
export type Predictor = (Regressor | { kind: 'product'; chance: Regressor; amount: Regressor }) & {
  /** The feature whose value is the offset, and its mean over the training trips. Default: no offset. */
  offset?: { feature: string; mean: number };
  range?: Range;
};

/** Up to this many rows, starting workers would take longer than the work. */
const FEW_ROWS = 200;

/** The prediction for each row. */
export async function predictWith(predictor: Predictor, data: Dataset, options?: KernelOptions): Promise<Float64Array> {
  const predictions = await scoresOf(predictor, data, options);
  const offset = predictor.offset && columnNamed(data, predictor.offset.feature);
  for (let row = 0; row < data.rows; row++)
    predictions[row] = within(predictions[row] + (offset?.[row] ?? 0), predictor.range);
  return predictions;
}

/** The score of each row: the model's own output, with no offset or limit. */
export async function scoresOf(predictor: Predictor, data: Dataset, options?: KernelOptions): Promise<Float64Array> {
  switch (predictor.kind) {
    case 'constant':
      return new Float64Array(data.rows).fill(predictor.value);
    case 'linear':
      return predictLinear(predictor.linear, data);
    case 'trees': {
      const { trees } = predictor;
      if (data.rows <= FEW_ROWS)
        return new Float64Array(data.rows).map((_, row) => predictRow(trees, rowOf(data, row)));
      const { predictTrees } = await import('../ml/trees/predict.js');
      return predictTrees(trees, data, options);
    }
    case 'product': {
      const amounts = await scoresOf(predictor.amount, data, options);
      return (await scoresOf(predictor.chance, data, options)).map((chance, row) => chance * amounts[row]);
    }
  }
}

/** The column of the feature with this name. */
export function columnNamed(data: Dataset, name: string): Float32Array {
  const at = data.features.findIndex((feature) => feature.name === name);
  if (at < 0) throw new RangeError(`There is no feature ${name}.`);
  return data.columns[at];
}
