import assert from 'node:assert/strict';
import fc from 'fast-check';
import { rankedAt } from '#lib/ml/validation/ranked.js';

describe('The value at a rank', () => {
  it('is the one that a sort puts there, among ties, infinities and NaN', () => {
    const value = fc.oneof(fc.double(), fc.constantFrom(1, 2, NaN, Infinity, -Infinity));
    const property = fc.property(fc.array(value, { minLength: 1, maxLength: 60, size: 'max' }), (values) => {
      const found = values.map((_, place) => rankedAt(Float64Array.from(values), place) + 0);
      assert.deepEqual(
        found,
        Array.from(Float64Array.from(values).sort(), (each) => each + 0),
      );
    });
    fc.assert(property, { seed: 42 });
  });
});
