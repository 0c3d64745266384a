import assert from 'node:assert/strict';
import { seededRandom } from '#lib/core/random.js';
import { rowOf, sliceRows } from '#lib/ml/dataset.js';
import { binDataset, firstTrees, fitBoosted, fitForest, predictTrees, type BinnedDataset } from '#lib/ml/index.js';
import { assertAllClose, assertClose } from '../../support/assert.js';
import { needPython } from '../../support/needs.js';
import { runPython } from '../../support/python.js';
import { datasetOf, leafReached, mixedRows } from '../../support/trees.js';

const deviance = (count: number, score: number) =>
  2 * (Math.exp(score) - count + (count > 0 ? count * (Math.log(count) - score) : 0));
const pinball = (value: number, score: number) => Math.max(0.9 * (value - score), 0.1 * (score - value));

describe('losses, offsets and weights', () => {
  const { data, target } = mixedRows(45_001);
  const validation = { start: 35_001, end: data.rows };
  const random = seededRandom(3);
  const offset = target.map(() => 2 * random() - 1);
  const weights = target.map(() => 3 * random());
  const shifted = target.map((value, row) => value + offset[row]);
  // Arrivals at a steady rate until the time is up.
  const counts = target.map((value, row) => {
    let [count, left] = [-1, (Math.abs(value) / 4) * Math.exp(offset[row])];
    for (; left >= 0; count++) left += Math.log(1 - random());
    return count;
  });
  const poisson = { loss: 'poisson', offset, weights, validation } as const;
  const quantile = { loss: 'quantile', level: 0.9, offset, validation } as const;
  let binned: BinnedDataset;
  before(async () => (binned = await binDataset(data)));

  /** The mean over the validation rows. `scores` are theirs alone, and lack the offsets. */
  function meanLoss(loss: typeof pinball, actual: Float32Array, scores: ArrayLike<number>, by?: Float32Array) {
    let [sum, total] = [0, 0];
    for (let row = validation.start; row < validation.end; row++) {
      sum += (by?.[row] ?? 1) * loss(actual[row], scores[row - validation.start] + offset[row]);
      total += by?.[row] ?? 1;
    }
    return sum / total;
  }
  const later = sliceRows(data, validation.start, validation.end);

  it('gives the same models on any number of threads, with the errors that were reported', async () => {
    const drawn = { trees: 4, maxLeaves: 20, rowFraction: 0.8 };
    const fitBoth = async (threads: number) => [
      await fitBoosted(binned, counts, { ...poisson, ...drawn, threads }),
      await fitBoosted(binned, shifted, { ...quantile, ...drawn, threads }),
    ];
    const fits = await fitBoth(1);
    assert.deepEqual(await fitBoth(3), fits);
    const [logs, quantiles] = await Promise.all(fits.map(({ model }) => predictTrees(model, later, { raw: true })));
    assertClose(fits[0].validationErrors[3], meanLoss(deviance, counts, logs, weights), 1e-10);
    assertClose(fits[1].validationErrors[3], meanLoss(pinball, shifted, quantiles), 1e-10);
  });

  it('finds each group’s rate for its exposure, without overshooting', async () => {
    const groups = datasetOf({ group: [0, 0, 1, 1, 1] });
    const exposure = Float32Array.of(1000, 3000, 1, 3, NaN).map(Math.log);
    const settings = { loss: 'poisson', offset: exposure, trees: 20, learningRate: 1, minLeafRows: 1 } as const;
    const { model } = await fitBoosted(await binDataset(groups), Float32Array.of(3, 5, 100, 300, NaN), settings);
    assertClose(model.base, Math.log(408 / 4004), 1e-6);
    assertClose((await predictTrees(firstTrees(model, 1), groups))[2], 100, 0.01);
    assertAllClose((await predictTrees(model, groups, { offset: exposure })).slice(0, 4), [2, 6, 100, 300], 1e-3);
  });

  it('starts from the quantile, and gives each leaf that of its residuals', async () => {
    const { model } = await fitBoosted(binned, shifted, { ...quantile, trees: 3, maxLeaves: 25, learningRate: 0.5 });
    const ninthOfTen = (values: number[]) => values.sort((a, b) => a - b)[Math.ceil(0.9 * values.length) - 1];
    const learnt = [...shifted.subarray(0, validation.start)];
    assert.equal(model.base, ninthOfTen(learnt.map((value, row) => value - offset[row])));
    const [tree, before] = [model.trees[2], await predictTrees(firstTrees(model, 2), data, { offset })];
    const residuals = tree.value.map((): number[] => []);
    learnt.forEach((value, row) => residuals[leafReached(tree, rowOf(data, row))].push(value - before[row]));
    assertAllClose(
      tree.value,
      residuals.map((values) => 0.5 * ninthOfTen(values)),
      1e-12,
    );
  });

  it('counts a row of weight 3 as three rows', async () => {
    const [light, heavy] = [datasetOf({ x: [0, 0, 1, 1] }), datasetOf({ x: [0, 0, 0, 0, 1] })];
    const settings = { trees: 3, minLeafRows: 1, rowFraction: 1, huberDelta: 0.3 };
    for (const loss of ['squared', 'huber', 'logistic', 'poisson', undefined] as const) {
      const fit = loss ? fitBoosted : fitForest;
      const weighing = { ...settings, loss, weights: Float32Array.of(3, 1, 1, 0) };
      const weighted = await fit(await binDataset(light), Float32Array.of(0, 1, 0.75, 0), weighing);
      const repeated = await fit(await binDataset(heavy), Float32Array.of(0, 0, 0, 1, 0.75), { ...settings, loss });
      assertAllClose(await predictTrees(weighted.model, light), await predictTrees(repeated.model, light), 1e-7, loss);
    }
  });

  it('refuses what it can’t fit', async () => {
    const spoilt = (value: number) => weights.with(7, value);
    await assert.rejects(fitBoosted(binned, counts.with(0, -1), poisson), /InputError: .* Give targets from 0,/);
    await assert.rejects(fitBoosted(binned, target, { offset: spoilt(NaN) }), /InputError: Row 7 has the offset NaN/);
    await assert.rejects(fitBoosted(binned, target, { weights: spoilt(-1) }), /InputError: Row 7 has the weight -1/);
    await assert.rejects(fitBoosted(binned, target, { offset: offset.slice(1) }), /InputError: .* offset needs/);
    await assert.rejects(fitBoosted(binned, target, { ...quantile, level: 1 }), /InputError: The setting level/);
    await assert.rejects(fitBoosted(binned, target, { ...quantile, weights }), /InputError: .* takes no weights/);
    await assert.rejects(fitForest(binned, target, { offset }), /InputError: A forest takes no offset/);
  });

  it('is as accurate as LightGBM', async function () {
    const python = needPython(this, 'lightgbm');
    const common = { num_iterations: 60, num_leaves: 15 };
    // LightGBM's Poisson steps are half of Newton's, unless it is told otherwise.
    const newton = { ...common, objective: 'poisson', poisson_max_delta_step: 1e-9 };
    const cases = [
      { target: counts, offset, weights, raw: true, parameters: newton },
      // Given offsets it would start from 0, and not from the quantile as we do, so they are taken off beforehand.
      { target, parameters: { ...common, objective: 'quantile', alpha: 0.9 } },
    ];
    const request = { work: 'fit', columns: data.columns, categories: [3, 4], split: validation.start, cases };
    const [logs, quantiles] = runPython(python, 'trees.py', request) as number[][];
    const theirs = [meanLoss(deviance, counts, logs, weights), meanLoss(pinball, shifted, quantiles)];
    for (const [at, settings] of [poisson, quantile].entries()) {
      const fit = await fitBoosted(binned, [counts, shifted][at], { ...settings, trees: 60, maxLeaves: 15 });
      const ours = fit.validationErrors[59];
      assert.ok(ours <= 1.01 * theirs[at], `${settings.loss}: ${ours} against ${theirs[at]}`);
    }
  });
});
