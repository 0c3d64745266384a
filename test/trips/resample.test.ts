import assert from 'node:assert/strict';
import { randomNormal, seededRandom } from '#lib/core/random.js';
import { isClear, resampleDays } from '#lib/trips/resample.js';
import { assertClose } from '../support/assert.js';

describe('resampleDays', () => {
  const ratio = ({ sum, trips }: { sum: number; trips: number }) => sum / trips;

  it('reaches 1.96 standard errors of the days’ means, however many trips a day has', () => {
    const random = seededRandom();
    const means = Array.from({ length: 400 }, () => 5 + randomNormal(random));
    const mean = means.reduce((a, b) => a + b) / 400;
    const error = Math.sqrt(means.reduce((sum, own) => sum + (own - mean) ** 2, 0)) / 400;
    const estimate = resampleDays(
      means.map((own) => ({ sum: own * 1000, trips: 1000 })),
      ratio,
    );
    assertClose(estimate.value, mean, 1e-9);
    assertClose(estimate.low, mean - 1.96 * error, 0.25 * error);
    assertClose(estimate.high, mean + 1.96 * error, 0.25 * error);
    assert.ok(isClear(estimate));
  });

  it('finds nothing clear in a few days', () => {
    assert.deepEqual(resampleDays([{ sum: 6, trips: 2 }], ratio), { value: 3, low: -Infinity, high: Infinity });
  });
});
