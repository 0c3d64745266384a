import assert from 'node:assert/strict';
import fc from 'fast-check';
import { conformalBound } from '#lib/ml/validation/conformal.js';
import { foldRanges } from '#lib/ml/validation/folds.js';
import { regressionMetrics } from '#lib/ml/validation/metrics.js';

describe('regression metrics', () => {
  it('equal the arithmetic', () => {
    // Errors 1, 0, −2, 1; the truth has mean 5 and squares 9 + 1 + 1 + 9.
    const expected = { rmse: Math.sqrt(6 / 4), mae: 4 / 4, r2: 1 - 6 / 20 };
    assert.deepEqual(regressionMetrics([2, 4, 6, 8], [3, 4, 4, 9]), expected);
  });

  it('stay finite when the truth is constant', () => {
    assert.equal(regressionMetrics([70, 70], [70, 70]).r2, 1);
    assert.equal(regressionMetrics([70, 70], [69, 70]).r2, 0);
  });

  it('refuse no rows, or lists of different lengths', () => {
    assert.throws(() => regressionMetrics([], []), RangeError);
    assert.throws(() => regressionMetrics([1, 2], [1]), RangeError);
  });
});

describe('folds', () => {
  it('hold every row once, in runs of nearly one length', () => {
    const property = fc.property(fc.nat(1000), fc.integer({ min: 1, max: 10 }), (rows, count) => {
      const folds = foldRanges(rows, count);
      assert.deepEqual([...folds.map(({ start }) => start), rows], [0, ...folds.map(({ end }) => end)]);
      assert.ok(folds.every(({ start, end }) => Math.abs(end - start - rows / count) < 1));
    });
    fc.assert(property, { seed: 42 });
  });
});

describe('conformal bound', () => {
  it('is the largest of nine scores at 90%, and unbounded with eight', () => {
    assert.equal(conformalBound([5, 1, 90, 2, 8, 3, 7, 4, 6], 0.9), 90);
    assert.equal(conformalBound([5, 1, 2, 8, 3, 7, 4, 6], 0.9), Infinity);
  });

  it('covers the promised share when each score in turn is the new one, and no more than it must', () => {
    const scores = fc.uniqueArray(fc.nat(), { minLength: 10, maxLength: 60 });
    const property = fc.property(scores, (all) => {
      const covered = all.filter(
        (score, at) =>
          score <=
          conformalBound(
            all.filter((_, other) => other !== at),
            0.9,
          ),
      ).length;
      assert.equal(covered, Math.ceil((all.length * 9) / 10));
    });
    fc.assert(property, { seed: 42 });
  });
});
