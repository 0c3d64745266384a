import assert from 'node:assert/strict';
import fc from 'fast-check';
import { InputError, LacksData } from '#lib/core/errors.js';
import { bisectingKMeans } from '#lib/ml/cluster/bisecting.js';
import { kMeans, kMeansFrom } from '#lib/ml/cluster/k-means.js';
import { labelPoints } from '#lib/ml/cluster/partition.js';
import { assertAllClose, assertClose } from '../../support/assert.js';
import { blobs, meanOf, nearest, pointsOf, PROPERTY, rowsOf, smallRows, square, sum } from './fixtures.js';

const line = (...values: number[]) => pointsOf(values.map((value) => [value]));

describe('k-means', () => {
  it('moves the centroids as worked out by hand', async () => {
    const points = line(0, 2, 4, 10, 14);
    // From 0 and 2, all but the first row go to the second centroid, whose mean is 30 / 4.
    assert.deepEqual((await kMeansFrom(points, [[0], [2]], { iterations: 1 })).centroids, [[0], [7.5]]);
    // Then {0, 2} and {4, 10, 14}; then {0, 2, 4} and {10, 14}, with squares 4 + 0 + 4 and 4 + 4.
    const settled = { centroids: [[2], [12]], sizes: [3, 2], inertia: 16, iterations: 3 };
    assert.deepEqual(await kMeansFrom(points, [[0], [2]]), settled);
  });

  it("follows a plain Lloyd's loop over several blocks, for any number of columns", async () => {
    for (const features of [1, 3, 9]) {
      const points = blobs(17_001, features, 3);
      const rows = rowsOf(points);
      let expected = rows.slice(0, 3);
      for (let iteration = 0; iteration < 3; iteration++) {
        const labels = rows.map((row) => nearest(row, expected));
        expected = expected.map((_, cluster) => meanOf(rows.filter((_, row) => labels[row] === cluster)));
      }
      const found = await kMeansFrom(points, rows.slice(0, 3), { iterations: 3 });
      // Float32 distances may send a row on a boundary the other way, which moves a mean by about 1 / 5,000.
      assertAllClose(found.centroids.flat(), expected.flat(), 1e-3);
    }
  });

  it('labels each row with its nearest centroid, the first in a tie', async () => {
    const property = fc.asyncProperty(smallRows, async (rows) => {
      const centroids = rows.slice(0, 4);
      const labels = await labelPoints(pointsOf(rows), { centroids });
      assert.deepEqual(
        [...labels],
        rows.map((row) => nearest(row, centroids)),
      );
    });
    await fc.assert(property, PROPERTY);
  });

  it('settles with every centroid at the mean of its rows, or says that too few rows differ', async () => {
    const property = fc.asyncProperty(smallRows, fc.integer({ min: 1, max: 9 }), async (rows, k) => {
      const points = pointsOf(rows);
      const fit = kMeans(points, { k, iterations: 200 });
      if (new Set(rows.map(String)).size < k) return assert.rejects(fit, LacksData);
      const found = await fit;
      const labels = await labelPoints(points, found);
      const members = found.centroids.map((_, cluster) => rows.filter((_, row) => labels[row] === cluster));
      assert.deepEqual(
        found.sizes,
        members.map(({ length }) => length),
      );
      assertAllClose(found.centroids.flat(), members.flatMap(meanOf), 1e-12);
      assertClose(found.inertia, sum(rows.map((row, at) => square(row, found.centroids[labels[at]]))), 1e-9);
    });
    await fc.assert(property, PROPERTY);
  });

  it('seeds a tiny, distant cluster in the last block', async () => {
    const points = blobs(40_000, 2, 1);
    points.columns[0].fill(10_000, 39_997);
    const { sizes } = await kMeans(points, { k: 2, starts: 1, iterations: 0 });
    assert.equal(Math.min(...sizes), 3);
  });

  it('gives a cluster that empties the farthest row', async () => {
    const { centroids } = await kMeansFrom(line(0, 1, 2, 30), [[1], [-100]]);
    assert.deepEqual(centroids, [[1], [30]]);
  });

  it('takes as many as 255 clusters', async () => {
    const found = await kMeans(line(...Array(255).keys()), { k: 255, starts: 1 });
    assert.deepEqual([found.inertia, Math.max(...found.sizes)], [0, 1]);
  });

  it('gives the same bits on any number of threads', async () => {
    const points = blobs(70_000, 3, 4);
    assert.deepEqual(await kMeans(points, { k: 5, threads: 1 }), await kMeans(points, { k: 5, threads: 3 }));
  });

  it('stops when it is aborted', async () => {
    const signal = AbortSignal.timeout(50);
    await assert.rejects(kMeans(blobs(20_000, 3, 4), { k: 8, starts: 1e9, signal }), { name: 'TimeoutError' });
  });

  it('refuses bad settings and values', async () => {
    const points = line(1, 2, 3);
    for (const k of [0, 1.5, 256, NaN]) await assert.rejects(kMeans(points, { k }), /whole number from 1 to 255/);
    for (const bad of [NaN, -Infinity, 1e30]) await assert.rejects(kMeans(line(1, bad), { k: 1 }), /Leave such rows/);
    await assert.rejects(kMeans({ ...points, rows: 4 }, { k: 1 }), InputError);
    await assert.rejects(kMeansFrom(points, [[1, 2]]), /one for each column/);
    await assert.rejects(kMeans({ rows: 0, columns: [new Float32Array()] }, { k: 1 }), LacksData);
  });
});

describe('bisecting k-means', () => {
  it('cuts the cluster with the greatest sum of squares, not the most rows', async () => {
    const points = line(0, 1, 2, 3, 100, 120);
    const bisection = await bisectingKMeans(points, { k: 3 });
    const cuts = bisection.splits.map(({ centroids }) => centroids.flat().sort((a, b) => a - b));
    assert.deepEqual(cuts, [
      [1.5, 110],
      [100, 120],
    ]);
    const labels = await labelPoints(points, bisection);
    assert.deepEqual([new Set(labels.subarray(0, 4)).size, new Set(labels).size], [1, 3]);
  });

  it('labels a row by its way down the tree, not by the nearest leaf', async () => {
    const splits = [
      { cluster: 0, centroids: [[0], [10]] },
      { cluster: 1, centroids: [[6], [14]] },
    ];
    // 4 is nearest to the leaf at 6, but the first cut is at 5.
    assert.deepEqual([...(await labelPoints(line(4, 7, 11), { splits }))], [0, 1, 2]);
  });

  it('makes k clusters whenever k rows differ', async () => {
    const property = fc.asyncProperty(smallRows, fc.integer({ min: 1, max: 9 }), async (rows, k) => {
      const fit = bisectingKMeans(pointsOf(rows), { k });
      if (new Set(rows.map(String)).size < k) return assert.rejects(fit, LacksData);
      assert.equal(new Set(await labelPoints(pointsOf(rows), await fit)).size, k);
    });
    await fc.assert(property, PROPERTY);
  });
});
