import { rowOf, type Dataset } from '../ml/dataset.js';
import type { KernelOptions } from '../ml/kernels/options.js';
import { linearShap } from '../shap-ts/linear-shap.js';
import { treeShap } from '../shap-ts/tree-shap.js';
import { columnNamed, type Predictor, type Regressor } from './predictor.js';

/** For every row, `base` plus the values of all the features is the prediction, before it is held within its range. */
export interface Contributions {
  /** The prediction for an average training trip. */
  base: number;
  /** For each feature, what it adds to each row, in the target's unit. */
  values: Float64Array[];
}

/** Exact Shapley values. What the offset adds over its mean is the contribution of the feature that holds it. */
export async function contributionsOf(
  predictor: Predictor,
  data: Dataset,
  options?: KernelOptions,
): Promise<Contributions> {
  if (predictor.kind === 'product') {
    return productOf(await shapOf(predictor.chance, data, options), await shapOf(predictor.amount, data, options));
  }
  const { base, values } = await shapOf(predictor, data, options);
  if (!predictor.offset) return { base, values };
  const { feature, mean } = predictor.offset;
  const estimates = columnNamed(data, feature);
  const at = data.columns.indexOf(estimates);
  const own = values[at].map((value, row) => value + estimates[row] - mean);
  return { base: base + mean, values: values.with(at, own) };
}

async function shapOf(model: Regressor, data: Dataset, options?: KernelOptions): Promise<Contributions> {
  if (model.kind === 'trees') {
    const { base, contributions } = await treeShap(model.trees, data, options);
    return { base, values: contributions };
  }
  const values = data.features.map(() => new Float64Array(data.rows));
  if (model.kind === 'constant') return { base: model.value, values };
  for (let row = 0; row < data.rows; row++) {
    linearShap(model.linear, rowOf(data, row)).contributions.forEach((value, at) => (values[at][row] = value));
  }
  return { base: model.linear.base, values };
}

/** Each factor's change is valued at the other's midpoint, which shares their interaction equally and adds up exactly. */
function productOf(first: Contributions, second: Contributions): Contributions {
  const midpoint = ({ base, values }: Contributions, row: number) =>
    base + values.reduce((sum, column) => sum + column[row], 0) / 2;
  const values = first.values.map((column, at) =>
    column.map((value, row) => value * midpoint(second, row) + second.values[at][row] * midpoint(first, row)),
  );
  return { base: first.base * second.base, values };
}
