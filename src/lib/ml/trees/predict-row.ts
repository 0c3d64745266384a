import { LIGHTGBM_ZERO, predictionOf, type Tree, type TreeEnsemble } from './model.js';

/** Predicts one row, given in the order of the model's features, with no worker. It equals `predictTrees` exactly. */
export function predictRow(model: TreeEnsemble, row: ArrayLike<number>): number {
  if (row.length !== model.features.length) {
    throw new RangeError(`The model takes ${model.features.length} values, not ${row.length}.`);
  }
  const values = model.precision === 'float64' ? Float64Array.from(row) : Float32Array.from(row);
  const score = model.trees.reduce((sum, tree) => sum + tree.value[leafOf(tree, values)], model.base);
  return predictionOf(model, score);
}

function leafOf(tree: Tree, row: ArrayLike<number>): number {
  let node = tree.feature.length > 0 ? 0 : ~0;
  while (node >= 0) node = goesLeft(tree, node, row[tree.feature[node]]) ? tree.left[node] : tree.right[node];
  return ~node;
}

function goesLeft(tree: Tree, split: number, value: number): boolean {
  const test = tree.test[split];
  if (Number.isNaN(value)) return tree.missingLeft[split] === 1;
  if (typeof test !== 'number') return test.includes(Math.trunc(value));
  if (tree.zeroMissing?.[split] && Math.abs(value) <= LIGHTGBM_ZERO) return tree.missingLeft[split] === 1;
  return Math.min(value, Number.MAX_VALUE) <= test;
}
