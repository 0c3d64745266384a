import assert from 'node:assert/strict';
import fc from 'fast-check';
import { linearScores } from '#lib/ml/cluster/linear-scores.js';
import { pairwiseScores } from '#lib/ml/cluster/pairwise-scores.js';
import type { Points } from '#lib/ml/cluster/points.js';
import { assertClose } from '../../support/assert.js';
import { blobs, nearest, pointsOf, PROPERTY, rowsOf, smallRows, square, sum } from './fixtures.js';

async function scoresOf(points: Points, centroids: number[][]) {
  const [linear] = await linearScores(points, [{ centroids }]);
  const [pairwise] = await pairwiseScores(points, [{ centroids }]);
  return { ...linear, ...pairwise };
}

/** Straight from the definition, over every pair of rows. */
function silhouette(rows: number[][], labels: number[], distance: typeof square): number {
  const scores = rows.map((row, own) => {
    const meanTo = (cluster: number) => {
      const others = rows.filter((_, at) => labels[at] === cluster && at !== own);
      return sum(others.map((other) => distance(row, other))) / others.length;
    };
    const inside = meanTo(labels[own]);
    const outside = Math.min(...[...new Set(labels)].filter((label) => label !== labels[own]).map(meanTo));
    return Number.isNaN(inside) ? 0 : (outside - inside) / Math.max(inside, outside);
  });
  return sum(scores) / rows.length;
}

describe('cluster scores', () => {
  it('are as worked out by hand for {0, 2} and {8, 12}', async () => {
    const scores = await scoresOf(pointsOf([[0], [2], [8], [12]]), [[0], [9]]);
    const expected = {
      inertia: 1 + 1 + 4 + 4,
      // The means are 1 and 10, the radii 1 and 2, and the mean of all is 5.5.
      daviesBouldin: (1 + 2) / 9,
      calinskiHarabasz: (4 * 4.5 ** 2) / 1 / (10 / 2),
      dunn: 6 / 4,
      silhouette: (1 - 2 / 10 + (1 - 2 / 8) + (1 - 4 / 7) + (1 - 4 / 11)) / 4,
      squaredSilhouette: (1 - 4 / 104 + (1 - 4 / 68) + (1 - 16 / 50) + (1 - 16 / 122)) / 4,
    };
    for (const [name, value] of Object.entries(expected)) {
      assertClose(scores[name as keyof typeof expected] ?? NaN, value, 1e-12, name);
    }
  });

  it('equal brute force over every pair, with empty clusters and lone rows', async () => {
    const euclidean = (a: readonly number[], b: readonly number[]) => Math.sqrt(square(a, b));
    const property = fc.asyncProperty(smallRows, async (rows) => {
      const centroids = [rows[0], ...rows.slice(0, 4)];
      const labels = rows.map((row) => nearest(row, centroids));
      fc.pre(new Set(labels).size > 1);
      const scores = await scoresOf(pointsOf(rows), centroids);
      assertClose(scores.squaredSilhouette ?? NaN, silhouette(rows, labels, square), 1e-12);
      // The square roots are float32.
      assertClose(scores.silhouette ?? NaN, silhouette(rows, labels, euclidean), 1e-6);
      const pairs = (same: boolean) =>
        rows.flatMap((a, i) => rows.filter((_, j) => (labels[i] === labels[j]) === same).map((b) => euclidean(a, b)));
      assertClose(
        scores.dunn ?? -1,
        Math.max(...pairs(true)) ? Math.min(...pairs(false)) / Math.max(...pairs(true)) : -1,
        1e-6,
      );
    });
    await fc.assert(property, PROPERTY);
  });

  it('are null for a single cluster', async () => {
    const scores = await scoresOf(pointsOf([[1], [3]]), [[2], [50]]);
    const { squaredSilhouette, silhouette, daviesBouldin, calinskiHarabasz, dunn, inertia } = scores;
    assert.deepEqual([squaredSilhouette, silhouette, daviesBouldin, calinskiHarabasz, dunn], Array(5).fill(null));
    assert.equal(inertia, 2);
  });

  it('depend neither on the threads nor on what was scored before', async () => {
    const points = blobs(50_000, 3, 4);
    const [five, two] = [5, 2].map((k) => ({ centroids: rowsOf(points).slice(0, k) }));
    const [, after] = await linearScores(points, [five, two], { threads: 3 });
    assert.deepEqual([after], await linearScores(points, [two], { threads: 1 }));
    const few = blobs(1001, 3, 4);
    const [, pairsAfter] = await pairwiseScores(few, [five, two], { threads: 3 });
    assert.deepEqual([pairsAfter], await pairwiseScores(few, [two], { threads: 1 }));
  });
});
