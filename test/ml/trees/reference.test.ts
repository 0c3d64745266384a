import assert from 'node:assert/strict';
import fc from 'fast-check';
import { sliceRows } from '#lib/ml/dataset.js';
import { binDataset } from '#lib/ml/trees/binning.js';
import { fitBoosted, fitForest } from '#lib/ml/trees/fit.js';
import { toLightGbm } from '#lib/ml/trees/lightgbm.js';
import type { TreeEnsemble } from '#lib/ml/trees/model.js';
import { predictRow } from '#lib/ml/trees/predict-row.js';
import { predictTrees } from '#lib/ml/trees/predict.js';
import { treeShap } from '#lib/shap-ts/tree-shap.js';
import { assertAllClose, assertClose } from '../../support/assert.js';
import { needPython } from '../../support/needs.js';
import { runPython } from '../../support/python.js';
import { datasetOf, ensemblesWithRows, mixedRows } from '../../support/trees.js';

interface Served {
  names: string[];
  predictions: number[];
  base: number;
  contributions: number[][];
}

/** Both sides add the same doubles, and differ only in where the base comes in. */
const SAME_SUM = 1e-12;

describe('trees beside LightGBM and shap', () => {
  const { data, target } = mixedRows(40_000);
  const isHigh = target.map((value) => Number(value > 7));
  let python: string;
  before(function () {
    python = needPython(this, 'lightgbm', 'shap');
  });

  const serve = (cases: object[]) => runPython(python, 'trees.py', { work: 'serve', cases }) as Served[];

  it('exports fitted models that predict and explain as ours do', async () => {
    const binned = await binDataset(data);
    const fits = [
      await fitBoosted(binned, target, { trees: 20, maxLeaves: 63 }),
      await fitBoosted(binned, isHigh, { trees: 10, loss: 'logistic' }),
      await fitForest(binned, target, { trees: 4, featureFraction: 0.6 }),
    ];
    const rows = mixedRows(200, 2).data;
    rows.columns[4].set([300, 5000, -1]);
    rows.columns[0].fill(NaN, 0, 10);

    const answers = serve(fits.map(({ model }) => ({ text: toLightGbm(model), columns: rows.columns, explain: true })));
    for (const [at, { model }] of fits.entries()) {
      assertAllClose(answers[at].predictions, await predictTrees(model, rows), SAME_SUM);
      // Both methods are exact in doubles, but shap's divisions along a deep path lose a few digits.
      const { base, contributions } = await treeShap(model, rows);
      assertClose(base, answers[at].base, 1e-9);
      contributions.forEach((column, feature) => {
        assertAllClose(column, answers[at].contributions[feature], 1e-9);
      });
    }
  });

  it('exports any ensemble so that LightGBM routes awkward values as we do', async () => {
    // JSON has no infinity, and LightGBM's cast of a huge category to an int is undefined.
    const cases = fc.sample(ensemblesWithRows, { seed: 1, numRuns: 100 }).map(({ model, data }) => {
      const columns = data.columns.map((column) => column.map((value) => Math.min(Math.max(value, -1e6), 1e6)));
      return { model, data: { ...data, columns } };
    });
    const answers = serve(cases.map(({ model, data }) => ({ text: toLightGbm(model), columns: data.columns })));
    for (const [at, { model, data }] of cases.entries()) {
      assertAllClose(answers[at].predictions, await predictTrees(model, data), SAME_SUM);
    }
  });

  it('exports an offset, safe names, and thresholds that suit doubles', () => {
    const test = [Math.fround(0.7)];
    const tree = { feature: [0], test, missingLeft: [0], left: [~0], right: [~1], value: [1, 2], cover: [1, 1] };
    const { features } = datasetOf({ 'trip miles\nTree=1': [] });
    const model: TreeEnsemble = { kind: 'boosted', link: 'identity', features, base: 10, trees: [tree] };
    // As a double 0.7 is above the threshold, and as a float32 it is the threshold.
    const [miles, tariff] = [
      [0.7, 0.7000001],
      [100, 200],
    ];
    const [added, reused] = serve([
      { text: toLightGbm(model, { offset: 'tariff' }), columns: [miles, tariff] },
      { text: toLightGbm(model, { offset: features[0].name }), columns: [miles] },
    ]);
    assert.equal(predictRow(model, [0.7]), 11);
    assert.deepEqual(added, { names: ['trip_miles_Tree_1', 'tariff'], predictions: [111, 212] });
    assertAllClose(reused.predictions, [11.7, 12.7000001], 1e-6); // LightGBM may hold a linear input as a float32.
  });

  it('is as accurate as LightGBM at the same settings', async () => {
    const split = 30_000;
    const boosting = { num_iterations: 60, num_leaves: 31 };
    const bagging = { boosting: 'rf', bagging_fraction: 0.632, bagging_freq: 1, max_depth: 8, num_leaves: 256 };
    const cases = [
      { target, parameters: boosting, fit: fitBoosted, settings: {} },
      {
        target,
        parameters: { ...boosting, objective: 'huber', alpha: 2 },
        fit: fitBoosted,
        settings: { loss: 'huber' },
      },
      {
        target: isHigh,
        parameters: { ...boosting, objective: 'binary' },
        fit: fitBoosted,
        settings: { loss: 'logistic' },
      },
      {
        target,
        parameters: { ...bagging, num_iterations: 20 },
        fit: fitForest,
        settings: { trees: 20, maxDepth: 8, maxLeaves: 256 },
      },
    ] as const;
    const request = { work: 'fit', columns: data.columns, categories: [3, 4], split, cases };
    const theirs = runPython(python, 'trees.py', request) as number[][];

    const train = { start: 0, end: split };
    const binned = await binDataset(data, { train });
    for (const [at, { target, fit, settings }] of cases.entries()) {
      const { model } = await fit(binned, target, {
        trees: 60,
        maxLeaves: 31,
        huberDelta: 2,
        train: [train],
        ...settings,
      });
      const rmse = (predicted: readonly number[]) =>
        Math.sqrt(
          predicted.reduce((sum, value, row) => sum + (value - target[split + row]) ** 2, 0) / predicted.length,
        );
      const ours = [...(await predictTrees(model, sliceRows(data, split, data.rows)))];
      // Bin edges and draws differ, so the trees do; 1% is the margin that the benchmarks allow too.
      assert.ok(rmse(ours) <= 1.01 * rmse(theirs[at]), `case ${at}: ${rmse(ours)} against ${rmse(theirs[at])}`);
    }
  });
});
