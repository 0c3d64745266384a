import assert from 'node:assert/strict';
import fc from 'fast-check';
import { editDistance, nearest } from '#lib/core/nearest.js';

describe('the nearest name', () => {
  it('is a slip or a part away, or there is none', () => {
    const names = ['fare', 'tip', 'total', 'pickup_borough', 'distance_miles'];
    const found = ['fair', 'Tips', 'borough', 'distanceMiles', 'weather'].map((word) => nearest(word, names));
    assert.deepEqual(found, ['fare', 'tip', 'pickup_borough', 'distance_miles', undefined]);
  });

  it('counts edits as a plain recursion does', () => {
    const edits = (a: string, b: string): number => {
      if (a === '' || b === '') return a.length + b.length;
      const swapped = a[0] === b[1] && a[1] === b[0] ? [1 + edits(a.slice(2), b.slice(2))] : [];
      const changed = Number(a[0] !== b[0]) + edits(a.slice(1), b.slice(1));
      return Math.min(changed, 1 + edits(a.slice(1), b), 1 + edits(a, b.slice(1)), ...swapped);
    };
    const word = fc.string({ unit: fc.constantFrom('a', 'b', 'c'), maxLength: 5 });
    fc.assert(
      fc.property(word, word, (a, b) => editDistance(a, b) === edits(a, b)),
      { seed: 42 },
    );
  });
});
