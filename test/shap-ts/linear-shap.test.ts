import assert from 'node:assert/strict';
import fc from 'fast-check';
import { rowOf } from '#lib/ml/dataset.js';
import { fitElasticNet } from '#lib/ml/linear/elastic-net.js';
import { predictLinearRow } from '#lib/ml/linear/linear-model.js';
import { linearShap } from '#lib/shap-ts/index.js';
import { mixedRows } from '../ml/linear/examples.js';
import { assertAllClose, assertClose } from '../support/assert.js';
import { exactShapley } from './black-box-shapley.js';

describe('linearShap', () => {
  it('equals brute force against the training rows, with one value for a category', async () => {
    const property = fc.asyncProperty(fc.nat(), async (seed) => {
      const { data, target } = mixedRows(40, seed);
      const model = await fitElasticNet(data, target, { lambda: 0.05, alpha: 0.5 });
      const predict = (row: number[]) => predictLinearRow(model, row);
      for (const row of [Array.from(rowOf(data, 0)), [NaN, 999, NaN, NaN]]) {
        const { base, contributions } = linearShap(model, row);
        // Both sides are exact, so only float64 rounding is left.
        assertAllClose(contributions, exactShapley(predict, data, row), 1e-10);
        assertClose(
          contributions.reduce((sum, value) => sum + value, base),
          predict(row),
          1e-10,
        );
      }
    });
    await fc.assert(property, { seed: 42, numRuns: 15 });
  });

  it('refuses a row of the wrong length', () => {
    assert.throws(() => linearShap({ link: 'identity', base: 0, terms: [] }, [1]), /needs 0 values/);
  });
});
