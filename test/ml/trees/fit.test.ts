import assert from 'node:assert/strict';
import { rowOf, sliceRows } from '#lib/ml/dataset.js';
import { binDataset, type BinnedDataset } from '#lib/ml/trees/binning.js';
import { fitBoosted, fitForest } from '#lib/ml/trees/fit.js';
import { rowsThatFit } from '#lib/ml/trees/memory.js';
import { firstTrees, type TreeEnsemble } from '#lib/ml/trees/model.js';
import { predictTrees } from '#lib/ml/trees/predict.js';
import { assertAllClose, assertClose } from '../../support/assert.js';
import { datasetOf, leafReached, mixedRows } from '../../support/trees.js';

describe('fitting trees', () => {
  // Enough rows for several blocks, and for histograms that several tasks share.
  const { data, target } = mixedRows(90_001);
  const validation = { start: 10_000, end: 15_001 };
  const isHigh = target.map((value) => Number(value > 7));
  let binned: BinnedDataset;
  before(async () => (binned = await binDataset(data)));

  async function meanLoss(model: TreeEnsemble, loss: (predicted: number, row: number) => number) {
    const predicted = await predictTrees(model, sliceRows(data, validation.start, validation.end));
    return predicted.reduce((sum, value, at) => sum + loss(value, validation.start + at), 0) / predicted.length;
  }

  it('gives the same model on any number of threads', async () => {
    const drawn = { trees: 4, rowFraction: 0.8, featureFraction: 0.7, validation };
    const fitAll = async (threads: number) => [
      await fitBoosted(await binDataset(data, { threads }), target, { ...drawn, maxLeaves: 40, threads }),
      await fitBoosted(binned, isHigh, { trees: 3, loss: 'logistic', validation, threads }),
      await fitForest(binned, target, { ...drawn, maxDepth: 7, threads }),
    ];
    const alone = await fitAll(1);
    for (const threads of [2, 5]) assert.deepEqual(await fitAll(threads), alone);
    assert.notDeepEqual(await fitForest(binned, target, { ...drawn, maxDepth: 7, seed: 7 }), alone[2]);
  });

  for (const fit of [fitBoosted, fitForest]) {
    it(`${fit.name}: the first trees are the shorter fit, with the error that was reported`, async () => {
      const settings = { maxDepth: 6, rowFraction: 0.7, validation };
      const long = await fit(binned, target, { ...settings, trees: 8 });
      const short = await fit(binned, target, { ...settings, trees: 3 });
      const prefix = firstTrees(long.model, 3);
      assertAllClose(await predictTrees(prefix, data), await predictTrees(short.model, data), 1e-12);
      const rmse = Math.sqrt(await meanLoss(prefix, (value, row) => (value - target[row]) ** 2));
      assertClose(long.validationErrors[2], rmse, 1e-10);
    });
  }

  it('gives each leaf its rows’ count, and their shrunken residual', async () => {
    const { model } = await fitBoosted(binned, target, { trees: 3, maxLeaves: 25, l2: 50, learningRate: 0.3 });
    const [tree, before] = [model.trees[2], await predictTrees(firstTrees(model, 2), data)];
    const [counts, sums] = [tree.value.map(() => 0), tree.value.map(() => 0)];
    target.forEach((value, row) => {
      const leaf = leafReached(tree, rowOf(data, row));
      counts[leaf]++;
      sums[leaf] += value - before[row];
    });
    assert.equal(counts.length, 25);
    assert.deepEqual(tree.cover, counts);
    const expected = sums.map((sum, leaf) => (0.3 * sum) / (counts[leaf] + 50));
    assertAllClose(tree.value, expected, 1e-7);
  });

  it('learns nothing from rows outside the training ranges, or with no target', async () => {
    const train = [
      { start: 0, end: 5000 },
      { start: 20_000, end: 61_001 },
    ];
    const inside = (row: number) => train.some(({ start, end }) => row >= start && row < end);
    const { model } = await fitBoosted(binned, target, { trees: 3, train, validation });
    const changed = target.map((value, row) => (inside(row) ? value : 1000));
    assert.deepEqual((await fitBoosted(binned, changed, { trees: 3, train, validation })).model, model);
    const blanked = target.map((value, row) => (inside(row) ? value : NaN));
    assert.deepEqual((await fitBoosted(binned, blanked, { trees: 3 })).model, model);
  });

  it('draws the stated share of rows for each tree, and scores the others too', async () => {
    const { model } = await fitForest(binned, target, { trees: 2, maxDepth: 2 });
    const drawn = model.trees.map(({ cover }) => cover.reduce((sum, rows) => sum + rows) / data.rows);
    assertAllClose(drawn, [0.632, 0.632], 0.007); // Four standard errors.
    assert.notEqual(drawn[0], drawn[1]);

    // A first tree that fits exactly leaves a second nothing, even in the rows that it didn't draw.
    const x = Float32Array.from({ length: 1000 }, (_, row) => row % 2);
    const boosted = await fitBoosted(await binDataset(datasetOf({ x })), x, {
      trees: 2,
      learningRate: 1,
      rowFraction: 0.5,
    });
    assertAllClose(boosted.model.trees[1].value, [0], 1e-9);
  });

  it('stops early, and keeps the trees up to the best', async () => {
    const settings = { trees: 500, learningRate: 0.5, patience: 5, train: [{ start: 0, end: 1000 }], validation };
    const { model, validationErrors } = await fitBoosted(binned, target, settings);
    assert.equal(model.trees.length, validationErrors.indexOf(Math.min(...validationErrors)) + 1);
    assert.equal(validationErrors.length, model.trees.length + 5);
  });

  it('takes Newton steps on the logistic loss, and reports log loss', async () => {
    const data = datasetOf({ x: [0, 0, 0, 0, 1, 1, 1, 1] });
    const settings = { trees: 1, learningRate: 1, minLeafRows: 1, loss: 'logistic' } as const;
    const { model } = await fitBoosted(await binDataset(data), Float32Array.of(1, 0, 0, 0, 1, 1, 1, 0), settings);
    // From a chance of 1/2, each side's gradients add up to ∓1 and its hessians to 4 × 1/4.
    assertAllClose([model.base, ...model.trees[0].value], [0, -1, 1], 1e-9);

    const fit = await fitBoosted(binned, isHigh, { trees: 4, loss: 'logistic', validation });
    const logLoss = await meanLoss(fit.model, (chance, row) => -Math.log(isHigh[row] ? chance : 1 - chance));
    assertClose(fit.validationErrors[3], logLoss, 1e-10);
  });

  it('caps the pull of an outlier under the Huber loss', async () => {
    const flat = await binDataset(datasetOf({ x: [1, 1, 1, 1, 1] }));
    const settings = { trees: 200, learningRate: 1, loss: 'huber', huberDelta: 2 } as const;
    const { model } = await fitBoosted(flat, Float32Array.of(0, 0, 0, 0, 100), settings);
    // Four rows pull down by the prediction each, and the outlier up by 2.
    assertAllClose(await predictTrees(model, datasetOf({ x: [1] })), [2 / 4], 1e-6);
  });

  it('tells all of 265 categories apart', async () => {
    const code = Float32Array.from({ length: 265 * 100 }, (_, row) => 1 + (row % 265));
    const [data, prices] = [datasetOf({ code }), code.map((zone) => (zone * 37) % 265)];
    const settings = { trees: 1, learningRate: 1, maxLeaves: 265, categoryL2: 0 };
    assertAllClose(
      await predictTrees((await fitBoosted(await binDataset(data), prices, settings)).model, data),
      prices,
      1e-5,
    );
  });

  it('fits a constant target, one row, and columns that say nothing', async () => {
    for (const rows of [1, 99]) {
      const blank = new Float32Array(rows).fill(NaN);
      const data = datasetOf({ x: blank, code: blank, y: blank.map((_, row) => row) });
      const { model } = await fitBoosted(await binDataset(data), new Float32Array(rows).fill(70), { minLeafRows: 1 });
      assert.deepEqual(await predictTrees(model, data), new Float64Array(rows).fill(70));
      assert.deepEqual(JSON.parse(JSON.stringify(model)), model);
    }
  });

  it('refuses bad settings, ranges and targets', async () => {
    const refused = (options: object, message: RegExp, values = target) =>
      assert.rejects(fitBoosted(binned, values, options), message);
    await refused({ maxDepth: 0 }, /InputError: The setting maxDepth can't be 0. Give a whole number from 1 to 64/);
    await refused({ learningRate: NaN }, /InputError: The setting learningRate/);
    await refused({ loss: 'absolute' }, /InputError: There is no loss/);
    await refused({ threads: 0 }, /InputError: Can't work on 0 threads/);
    await refused({ patience: 3 }, /InputError: Early stopping needs validation rows/);
    await refused({ loss: 'logistic' }, /InputError: .* Give targets from 0 to 1/);
    await refused({}, /InputError: .* Give finite targets/, target.with(5, Infinity));
    await refused({ train: [] }, /LacksData: No training row has a target/);
    await refused({ train: [{ start: 0, end: 10_001 }], validation }, /InputError: .* overlap/);
    await refused({ validation: { start: 0, end: 1e6 } }, /InputError: .* aren't among/);
    await refused({}, /RangeError: There are 3 targets/, new Float32Array(3));
    const featureless = await binDataset({ rows: 1, features: [], columns: [] });
    await assert.rejects(fitForest(featureless, Float32Array.of(1)), /InputError: Trees need at least one feature/);
  });

  it('knows how many rows fit a budget, and the kernels’ ceiling', () => {
    // With 12 features a row takes 15 binned bytes, their copy, a record of 32 and 17 more: 79, of which 64 in kernels.
    assert.equal(rowsThatFit(12, 2 ** 27 + 79_000), 1000);
    assert.equal(rowsThatFit(12, Infinity), (2 ** 32 - 2 ** 27) / 64);
    assert.equal(rowsThatFit(12, 0), 0);
  });
});
