import assert from 'node:assert/strict';
import fc from 'fast-check';
import { namePersonas } from '#lib/models/personas/names.js';

const names = (...trips: number[][]) =>
  namePersonas(trips.map(([distance, fare, duration]) => ({ distance, fare, duration })));

describe('persona names', () => {
  it('come from the centroid, not from its place', () => {
    assert.deepEqual(names([17, 70, 50], [1.2, 9, 8], [8, 38, 30], [3.4, 20, 18]), [
      'Very long ride',
      'Short hop',
      'Long ride',
      'Medium ride',
    ]);
  });

  it('tell two of a kind apart by what differs most', () => {
    assert.deepEqual(names([0.8, 7, 6], [2, 14, 13]), ['Short hop (shorter)', 'Short hop (longer)']);
    assert.deepEqual(names([3, 20, 40], [3.5, 18, 12]), ['Medium ride (slow)', 'Medium ride (quick)']);
    assert.deepEqual(names([3, 15, 15], [3.2, 70, 16]), ['Medium ride (low fare)', 'Medium ride (high fare)']);
  });

  it('give the figures of three or more of a kind', () => {
    assert.equal(names([0.5, 5, 4], [1, 8, 7], [2, 13, 12])[1], 'Short hop (1.0 mi, $8, 7 min)');
  });

  it('are distinct for any centroids, even equal ones', () => {
    const centroid = fc.array(fc.constantFrom(0, 1, 1.01, 6, 20), { minLength: 3, maxLength: 3 });
    const property = fc.property(fc.array(centroid, { maxLength: 30, size: 'max' }), (centroids) => {
      assert.equal(new Set(names(...centroids)).size, centroids.length);
    });
    fc.assert(property, { seed: 42 });
  });
});
