import assert from 'node:assert/strict';
import fc from 'fast-check';
import { rowOf, type Dataset } from '#lib/ml/dataset.js';
import { standardisedCoefficients } from '#lib/ml/linear/coefficients.js';
import { fitElasticNet } from '#lib/ml/linear/elastic-net.js';
import { predictLinear, predictLinearRow, type LinearModel } from '#lib/ml/linear/linear-model.js';
import { assertAllClose, assertClose } from '../../support/assert.js';
import { mixedRows, oneFeature } from './examples.js';

const PLAIN = { lambda: 0, alpha: 0 };

describe('fitElasticNet', () => {
  it('gives λ and α the meaning that they have in Spark', async () => {
    // x has mean 0 and deviation 2, and y = 10 + 3x has deviation 6. The standardised weight 6 loses λα = 0.5,
    // and is then divided by 1 + λ(1 − α)/6 = 1.25.
    const model = await fitElasticNet(oneFeature('numeric', [-2, 2]), Float32Array.of(4, 16), {
      lambda: 2,
      alpha: 0.25,
    });
    assertClose(predictLinearRow(model, [2]), 10 + 5.5 / 1.25, 1e-12);
  });

  it('fits the mean of each level, missing included, and the overall mean for an unseen one', async () => {
    const data = oneFeature('category', [7, 7, 300, NaN]);
    const model = await fitElasticNet(data, Float32Array.of(1, 3, 10, 6), PLAIN);
    assertAllClose(predictLinear(model, oneFeature('category', [7, 300, NaN, 8])), [2, 10, 6, 5], 1e-4);
  });

  it('learns what a missing number means, and takes the mean where training had none', async () => {
    const learnt = await fitElasticNet(oneFeature('numeric', [1, 3, NaN]), Float32Array.of(2, 6, 50), PLAIN);
    assertAllClose(predictLinear(learnt, oneFeature('numeric', [4, NaN])), [8, 50], 1e-9);
    const unseen = await fitElasticNet(oneFeature('numeric', [1, 3]), Float32Array.of(2, 6), PLAIN);
    assert.equal(predictLinearRow(unseen, [NaN]), 4);
  });

  it('gives no weight to being missing where the penalty drops it', async () => {
    const data = oneFeature('numeric', [0.1, 0.7, 0.3, 1000.9, 1e-7, 3.3, 0.9, NaN]);
    const target = data.columns[0].map((value) => value || 143.7);
    const model = await fitElasticNet(data, target, { lambda: 1, alpha: 1 });
    assert.deepEqual(
      standardisedCoefficients(model).map(({ level }) => level),
      [null],
    );
  });

  it('predicts the mean from a constant or empty column, and a constant target', async () => {
    for (const kind of ['numeric', 'category'] as const) {
      for (const value of [7, NaN]) {
        const model = await fitElasticNet(oneFeature(kind, [value, value]), Float32Array.of(1, 5), PLAIN);
        assert.equal(predictLinearRow(model, [1]), 3);
      }
    }
    const flat = await fitElasticNet(oneFeature('numeric', [1, 2]), Float32Array.of(4, 4), { lambda: 1, alpha: 0.5 });
    assert.equal(predictLinearRow(flat, [9]), 4);
  });

  it('takes 60,000 one-hot columns, whose dense matrix would fill 58 GB', async () => {
    const rows = 120_000;
    const column = (value: (row: number) => number) => Float32Array.from({ length: rows }, (_, row) => value(row));
    const [route, hour] = [column((row) => row >> 1), column((row) => row % 100)];
    const features = ['route', 'hour'].map((name) => ({ name, kind: 'category' as const }));
    const data: Dataset = { rows, features, columns: [route, hour] };
    const target = column((row) => (route[row] % 7) + hour[row] / 10);
    assertAllClose(predictLinear(await fitElasticNet(data, target, PLAIN), data), target, 1e-3);
  });

  it('predicts the same for one row, in a batch and after JSON, and is unbiased', async () => {
    const unit = fc.double({ min: 0, max: 1, noNaN: true });
    const property = fc.asyncProperty(fc.integer({ min: 1, max: 700 }), unit, unit, async (rows, lambda, alpha) => {
      const { data, target } = mixedRows(rows, rows);
      const model = await fitElasticNet(data, target, { lambda, alpha });
      const stored = JSON.parse(JSON.stringify(model)) as LinearModel;
      const batch = predictLinear(model, data);
      assertAllClose(
        batch.map((_, row) => predictLinearRow(stored, rowOf(data, row))),
        batch,
        0,
      );
      assertClose(batch.reduce((sum, value, row) => sum + value - target[row], 0) / rows, 0, 1e-9);
    });
    await fc.assert(property, { seed: 42, numRuns: 25 });
  });

  it('refuses bad settings, targets and codes, and stops when asked', async () => {
    const [data, target] = [oneFeature('numeric', [1, 2]), Float32Array.of(1, 2)];
    await assert.rejects(fitElasticNet(data, target, { lambda: -1, alpha: 0 }), /setting lambda can't be/);
    await assert.rejects(fitElasticNet(data, target, { lambda: 0, alpha: 2 }), /setting alpha can't be/);
    await assert.rejects(fitElasticNet(data, Float32Array.of(1, NaN), PLAIN), /target of row 1 is NaN/);
    await assert.rejects(fitElasticNet(oneFeature('category', [1, 2.5]), target, PLAIN), /"x" has the code 2.5/);
    await assert.rejects(fitElasticNet(data, target, { ...PLAIN, signal: AbortSignal.abort() }), {
      name: 'AbortError',
    });
  });
});
