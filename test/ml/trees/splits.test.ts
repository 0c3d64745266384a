import assert from 'node:assert/strict';
import fc from 'fast-check';
import { randomInteger, randomNormal, seededRandom } from '#lib/core/random.js';
import type { Dataset } from '#lib/ml/dataset.js';
import { binDataset } from '#lib/ml/trees/binning.js';
import { fitBoosted } from '#lib/ml/trees/fit.js';
import { predictTrees } from '#lib/ml/trees/predict.js';
import { assertClose } from '../../support/assert.js';
import { datasetOf } from '../../support/trees.js';

/** With nothing held back, the search among categories is exhaustive. */
const UNSMOOTHED = { categorySmoothing: 0, categoryL2: 0, minGroupRows: 1 };

function squaredError(target: Float32Array, rows: readonly number[]): number {
  const mean = rows.reduce((sum, row) => sum + target[row], 0) / rows.length;
  return rows.reduce((sum, row) => sum + (target[row] - mean) ** 2, 0);
}

/** Every threshold with missing values on each side, and every subset of categories. */
function* everyTest({ features, columns }: Dataset): Generator<(row: number) => boolean> {
  for (const [at, column] of columns.entries()) {
    const values = [...new Set(column)];
    if (features[at].kind === 'category') {
      for (let subset = 1; subset < 2 ** values.length; subset++) {
        const chosen = values.filter((_, bit) => subset & (1 << bit));
        yield (row) => chosen.includes(column[row]);
      }
      continue;
    }
    for (const value of values) {
      yield (row) => column[row] <= value;
      yield (row) => !(column[row] > value);
    }
  }
}

/** The squared error left by a tree that is grown best split first, trying everything. */
function bruteForceError(data: Dataset, target: Float32Array, maxLeaves: number, maxDepth: number, minRows: number) {
  const examine = (rows: number[], depth: number) => {
    const error = squaredError(target, rows);
    let best = { gain: 0, sides: [] as number[][] };
    for (const test of depth < maxDepth ? everyTest(data) : []) {
      const sides = [rows.filter(test), rows.filter((row) => !test(row))];
      const gain = error - squaredError(target, sides[0]) - squaredError(target, sides[1]);
      if (gain > best.gain && sides.every((side) => side.length >= minRows)) best = { gain, sides };
    }
    return { ...best, error, depth };
  };
  let leaves = [examine([...target.keys()], 0)];
  while (leaves.length < maxLeaves) {
    const [best, ...rest] = leaves.sort((a, b) => b.gain - a.gain);
    if (best.gain === 0) break;
    leaves = [...rest, ...best.sides.map((side) => examine(side, best.depth + 1))];
  }
  return leaves.reduce((sum, { error }) => sum + error, 0);
}

describe('the splits of a tree', () => {
  async function compare(seed: number, maxLeaves: number, maxDepth: number, minLeafRows: number, categories: boolean) {
    const random = seededRandom(seed);
    const column = (values: number, missing: number) =>
      Array.from({ length: 120 }, () => (random() < missing ? NaN : randomInteger(random, values)));
    const numbers = { a: column(30, 0), b: column(6, 0.2), c: column(2, 0), d: column(3, 0.1), e: column(90, 0.1) };
    const data = datasetOf(categories ? { ...numbers, code: column(6, 0.15), codeFew: column(2, 0.2) } : numbers);
    const target = Float32Array.from({ length: 120 }, () => randomNormal(random));

    const settings = { trees: 1, learningRate: 1, maxLeaves, maxDepth, minLeafRows, ...UNSMOOTHED };
    const { model } = await fitBoosted(await binDataset(data), target, settings);
    const predicted = await predictTrees(model, data);
    const error = predicted.reduce((sum, value, row) => sum + (value - target[row]) ** 2, 0);
    // Gradients are rounded to 2⁻³⁰ of their range.
    assertClose(error, bruteForceError(data, target, maxLeaves, maxDepth, minLeafRows), 1e-6);
  }

  const shapes = [fc.integer(), fc.integer({ min: 2, max: 20 }), fc.integer({ min: 1, max: 6 })] as const;

  it('are those of brute force, on numbers with gaps and with a least leaf size', async () => {
    const property = fc.asyncProperty(...shapes, fc.integer({ min: 1, max: 25 }), (seed, leaves, depth, rows) =>
      compare(seed, leaves, depth, rows, false),
    );
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it('are those of brute force, on categories too', async () => {
    const property = fc.asyncProperty(...shapes, (seed, leaves, depth) => compare(seed, leaves, depth, 1, true));
    await fc.assert(property, { seed: 2, numRuns: 30 });
  });

  it('send a missing value with the majority, where training met none', async () => {
    for (const [low, expected] of [
      [7, 0],
      [3, 1],
    ]) {
      const x = Array.from({ length: 10 }, (_, row) => Number(row >= low));
      const settings = { trees: 1, learningRate: 1, minLeafRows: 1 };
      const { model } = await fitBoosted(await binDataset(datasetOf({ x })), Float32Array.from(x), settings);
      const [prediction] = await predictTrees(model, datasetOf({ x: [NaN] }));
      assert.equal(Math.round(prediction) + 0, expected);
    }
  });
});
