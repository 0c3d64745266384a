import assert from 'node:assert/strict';
import { predictLinear, predictLinearRow } from '#lib/ml/linear/linear-model.js';
import { fitLogistic } from '#lib/ml/linear/logistic.js';
import { assertAllClose } from '../../support/assert.js';
import { oneFeature } from './examples.js';

const PLAIN = { lambda: 0, alpha: 0 };

describe('fitLogistic', () => {
  it('gives each level its share of ones', async () => {
    const data = oneFeature('category', [0, 0, 0, 0, 9, 9]);
    const model = await fitLogistic(data, Float32Array.of(1, 0, 0, 0, 1, 0), PLAIN);
    assertAllClose(predictLinear(model, oneFeature('category', [0, 9])), [1 / 4, 1 / 2], 1e-5);
  });

  it('stays finite on separable rows, and on a single outcome', async () => {
    const data = oneFeature('numeric', [1, 2, 3, 4]);
    const separable = await fitLogistic(data, Float32Array.of(0, 0, 1, 1), PLAIN);
    assertAllClose(predictLinear(separable, data), [0, 0, 1, 1], 1e-4);
    const never = await fitLogistic(data, new Float32Array(4), PLAIN);
    assert.ok(Number.isFinite(never.base) && predictLinearRow(never, [2]) < 1e-5);
  });

  it('refuses a target other than 0 and 1', async () => {
    await assert.rejects(fitLogistic(oneFeature('numeric', [1, 2]), Float32Array.of(0, 2), PLAIN), /0 or 1/);
  });
});
