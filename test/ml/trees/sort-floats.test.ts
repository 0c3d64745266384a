import assert from 'node:assert/strict';
import fc from 'fast-check';
import { sortedFinite } from '#lib/ml/trees/sort-floats.js';

describe('sorting floats by radix', () => {
  it('gives the finite values in the order of the built-in sort', () => {
    const agrees = (values: Float32Array) => {
      assert.deepEqual([...sortedFinite(values)], [...values.filter(Number.isFinite).sort()]);
    };
    fc.assert(fc.property(fc.float32Array({ maxLength: 300, size: 'max' }), agrees), { seed: 42 });
    agrees(Float32Array.of(7, 0, -0, NaN, -Infinity, -1, Infinity, 1).subarray(1));
  });
});
