import assert from 'node:assert/strict';
import fc from 'fast-check';
import { rowOf, sliceRows } from '#lib/ml/dataset.js';
import { binDataset } from '#lib/ml/trees/binning.js';
import { fitBoosted } from '#lib/ml/trees/fit.js';
import type { Tree, TreeEnsemble } from '#lib/ml/trees/model.js';
import { predictTrees } from '#lib/ml/trees/predict.js';
import { gaussLegendre } from '#lib/shap-ts/tree-quadrature.js';
import { treeShap } from '#lib/shap-ts/tree-shap.js';
import { assertAllClose, assertClose } from '../support/assert.js';
import { childTaken, ensemblesWithRows, mixedRows } from '../support/trees.js';

/** A tree's value and cover when only the features in the bits of `known` are known. */
function expectation(tree: Tree, row: Float32Array, known: number, node = tree.test.length > 0 ? 0 : ~0): number[] {
  if (node < 0) return [tree.value[~node], tree.cover[~node]];
  const [left, leftCover] = expectation(tree, row, known, tree.left[node]);
  const [right, rightCover] = expectation(tree, row, known, tree.right[node]);
  const cover = leftCover + rightCover;
  if (known & (1 << tree.feature[node])) return [childTaken(tree, node, row) === tree.left[node] ? left : right, cover];
  return [cover > 0 ? (left * leftCover + right * rightCover) / cover : (left + right) / 2, cover];
}

/** The base, then each feature's Shapley value by its definition, over all subsets of the others. */
function bruteForce(model: TreeEnsemble, row: Float32Array): number[] {
  const factorial = (n: number): number => (n > 1 ? n * factorial(n - 1) : 1);
  const worth = Array.from({ length: 2 ** row.length }, (_, known) =>
    model.trees.reduce((sum, tree) => sum + expectation(tree, row, known)[0], model.base),
  );
  const shapley = (feature: number) =>
    worth.reduce((sum, without, known) => {
      if (known & (1 << feature)) return sum;
      const size = known.toString(2).replaceAll('0', '').length;
      const weight = (factorial(size) * factorial(row.length - size - 1)) / factorial(row.length);
      return sum + weight * (worth[known | (1 << feature)] - without);
    }, 0);
  return [worth[0], ...Array.from(row.keys(), shapley)];
}

describe('TreeSHAP', () => {
  it('equals brute-force Shapley values, with repeated features, gaps and nodes that have no cover', async () => {
    const property = fc.asyncProperty(ensemblesWithRows, async ({ model, data }) => {
      const { base, contributions } = await treeShap(model, data);
      for (let row = 0; row < data.rows; row++) {
        assertAllClose(
          [base, ...contributions.map((column) => column[row])],
          bruteForce(model, rowOf(data, row)),
          1e-12,
        );
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });

  it('adds up to the prediction on deep trees, the same on any number of threads', async () => {
    const { data, target } = mixedRows(5000);
    const { model } = await fitBoosted(await binDataset(data), target, { trees: 5, maxLeaves: 400, minLeafRows: 2 });
    const rows = sliceRows(data, 0, 601);
    const explained = await treeShap(model, rows, { threads: 1 });
    const sumOf = (row: number) => explained.contributions.reduce((sum, column) => sum + column[row], explained.base);
    const sums = Array.from(rows.columns[0].keys(), sumOf);
    assertAllClose(sums, await predictTrees(model, rows), 1e-11);
    assert.deepEqual(await treeShap(model, rows, { threads: 3 }), explained);
  });

  it('integrates powers exactly, up to the degree of the deepest tree', () => {
    for (const count of [2, 6, 32]) {
      const { points, weights } = gaussLegendre(count);
      for (let power = 0; power < 2 * count; power++) {
        const integral = points.reduce((sum, point, at) => sum + weights[at] * point ** power, 0);
        assertClose(integral, 1 / (power + 1), 1e-14);
      }
    }
  });
});
