import assert from 'node:assert/strict';
import fc from 'fast-check';
import { dependenceOf, swarmOf } from '#lib/models/explain/summaries.js';
import { assertClose } from '../../support/assert.js';

const NUMBER = { name: 'x', kind: 'numeric' } as const;
const CATEGORY = { name: 'x', kind: 'category' } as const;

describe('summaries of Shapley values', () => {
  it('ranks equal values alike in a swarm, and gives missing values and categories no rank', () => {
    const [values, contributions] = [Float32Array.of(9, 1, 1, NaN, 5), Float64Array.of(4, -2, -1, 0, 3)];
    assert.deepEqual(swarmOf(NUMBER, values, contributions), [
      { contribution: -2, rank: 0 },
      { contribution: -1, rank: 0 },
      { contribution: 0, rank: null },
      { contribution: 3, rank: (2.5 - 1) / (3.5 - 1) },
      { contribution: 4, rank: 1 },
    ]);
    assert.ok(swarmOf(CATEGORY, values, contributions).every(({ rank }) => rank === null));
  });

  it('makes each dot the mean of a hundredth of the trips', () => {
    const values = Float32Array.from({ length: 1000 }, (_, row) => 999 - row);
    const dots = swarmOf(NUMBER, values, Float64Array.from(values));
    assert.deepEqual([dots.length, dots[0].contribution, dots[99].contribution], [100, 4.5, 994.5]);
  });

  it('lists the commonest levels of a category first, missing among them', () => {
    assert.deepEqual(dependenceOf(CATEGORY, Float32Array.of(264, NaN, 264), Float64Array.of(1, 7, 3)), [
      { value: 264, median: 264, trips: 2, contribution: 2, low: 1, high: 3 },
      { value: null, median: null, trips: 1, contribution: 7, low: 7, high: 7 },
    ]);
  });

  it('puts every known number in one bin, in rising order', () => {
    const value = fc.oneof(fc.integer({ min: 0, max: 60 }), fc.constant(NaN));
    const property = fc.property(fc.array(value, { maxLength: 300, size: 'max' }), (list) => {
      const doubled = Float64Array.from(list, (one) => 2 * one);
      const bins = dependenceOf(NUMBER, Float32Array.from(list), doubled);
      const trips = bins.reduce((sum, bin) => sum + bin.trips, 0);
      assert.equal(trips, list.filter(Number.isFinite).length);
      assert.ok(bins.length <= 20 && bins.slice(1).every((bin, at) => bin.low > bins[at].high));
      for (const bin of bins) assertClose(bin.contribution, 2 * (bin.value ?? NaN), 1e-9);
    });
    fc.assert(property, { seed: 42 });
  });
});
