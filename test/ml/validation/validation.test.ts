import assert from 'node:assert/strict';
import fc from 'fast-check';
import { InputError } from '#lib/core/errors.js';
import { conformalBound } from '#lib/ml/validation/conformal.js';
import { foldRanges } from '#lib/ml/validation/folds.js';
import { classificationMetrics, regressionMetrics } from '#lib/ml/validation/metrics.js';
import { assertAlike } from '../../support/assert.js';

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
    assert.throws(() => regressionMetrics([], []), InputError);
    assert.throws(() => regressionMetrics([1, 2], [1]), InputError);
  });
});

describe('classification metrics', () => {
  it('equal the arithmetic', () => {
    const expected = {
      accuracy: 2 / 4,
      auc: 2.5 / 4,
      logLoss: -Math.log(0.9 * 0.4 * 0.6 * 0.3) / 4,
      brier: (0.01 + 0.36 + 0.16 + 0.49) / 4,
    };
    assertAlike(classificationMetrics([1, 1, 0, 0], [0.9, 0.4, 0.4, 0.7]), expected, 1e-12);
  });

  it('give as AUC the share of all pairs that are in order, with many ties', () => {
    const rows = fc.array(fc.tuple(fc.nat(1), fc.nat(5)), { minLength: 1, maxLength: 40 });
    const property = fc.property(rows, (all) => {
      const [noes, yeses] = [0, 1].map((outcome) => all.filter((row) => row[0] === outcome).map((row) => row[1]));
      const pairs = yeses.flatMap((yes) => noes.map((no) => (Math.sign(yes - no) + 1) / 2));
      const [actual, predicted] = [all.map((row) => row[0]), all.map((row) => row[1] / 5)];
      const { auc, logLoss } = classificationMetrics(actual, predicted);
      assert.equal(auc, pairs.reduce((sum, pair) => sum + pair, 0) / pairs.length);
      assert.ok(Number.isFinite(logLoss));
    });
    fc.assert(property, { seed: 42 });
  });

  it('refuse other outcomes, and scores that are no probabilities', () => {
    assert.throws(() => classificationMetrics([0, 2], [0.5, 0.5]), /actual\[1\] is 2/);
    assert.throws(() => classificationMetrics([0, 1], [-1.2, 0.5]), /predicted\[0\] is -1.2/);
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
