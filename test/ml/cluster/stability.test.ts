import assert from 'node:assert/strict';
import fc from 'fast-check';
import { kMeans } from '#lib/ml/cluster/k-means.js';
import { cheapestMatching } from '#lib/ml/cluster/matching.js';
import { bootstrapCentroids, matchCentroids } from '#lib/ml/cluster/stability.js';
import { assertClose } from '../../support/assert.js';
import { blobs, pointsOf, PROPERTY, sum } from './fixtures.js';

function permutations(items: readonly number[]): number[][] {
  if (items.length === 0) return [[]];
  return items.flatMap((item) => permutations(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));
}

describe('matching centroids', () => {
  it('costs no more than any permutation', () => {
    const matrices = fc.integer({ min: 1, max: 6 }).chain((size) => {
      const length = { minLength: size, maxLength: size };
      return fc.array(fc.array(fc.nat(20), length), length);
    });
    const property = fc.property(matrices, (costs) => {
      const costOf = (columns: number[]) => sum(columns.map((column, row) => costs[row][column]));
      const matching = cheapestMatching(costs);
      assert.deepEqual([...matching].sort(), [...costs.keys()]);
      assert.equal(costOf(matching), Math.min(...permutations([...costs.keys()]).map(costOf)));
    });
    fc.assert(property, { ...PROPERTY, numRuns: 200 });
  });

  it('gives up the closest pair where that lowers the total', () => {
    // Pairing 3 with 2 would leave 0 with 6: a total of 7 against 5.
    assert.deepEqual(matchCentroids([[0], [3]], [[6], [2]]), { centroids: [[2], [6]], shifts: [2, 3] });
  });
});

describe('bootstrap stability', () => {
  it('shifts the centroids of distinct clusters by their standard errors', async () => {
    const points = blobs(3000, 2, 3, 50);
    const { centroids, inertia, sizes } = await kMeans(points, { k: 3 });
    const resamples = await bootstrapCentroids(points, centroids, { resamples: 100 });
    // A mean's squared error is its rows' variance over their number; so weighted by size², these add up to the inertia.
    const weighted = resamples.map(({ shifts }) => sum(shifts.map((shift, at) => (shift * sizes[at]) ** 2)));
    // The mean of 100 such sums has a standard error of about 7%.
    assertClose(sum(weighted) / resamples.length / inertia, 1, 0.25);
  });

  it('leaves out a resample with too few distinct rows', async () => {
    const resamples = await bootstrapCentroids(pointsOf([[0], [1]]), [[0], [1]], { resamples: 20 });
    assert.ok(resamples.length > 0 && resamples.length < 20);
    for (const { shifts } of resamples) assert.deepEqual(shifts, [0, 0]);
  });
});
