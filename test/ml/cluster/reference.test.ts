import assert from 'node:assert/strict';
import { bisectingKMeans } from '#lib/ml/cluster/bisecting.js';
import { kMeans, kMeansFrom } from '#lib/ml/cluster/k-means.js';
import { linearScores } from '#lib/ml/cluster/linear-scores.js';
import { gaussianMixture, mixtureMemberships } from '#lib/ml/cluster/mixture.js';
import { pairwiseScores } from '#lib/ml/cluster/pairwise-scores.js';
import { labelPoints } from '#lib/ml/cluster/partition.js';
import { assertAllClose, assertClose } from '../../support/assert.js';
import { needPython } from '../../support/needs.js';
import { runPython } from '../../support/python.js';
import { blobs, rowsOf } from './fixtures.js';

type Scores = 'inertia' | 'bestInertia' | 'bisectingInertia' | 'silhouette' | 'squaredSilhouette';

type MixtureAnswer = Record<'weights' | 'means' | 'covariances', number[]> &
  Record<'logLikelihood' | 'iterations', number> & { memberships: number[][] };

type Answer = Record<Scores | 'daviesBouldin' | 'calinskiHarabasz', number> &
  Record<'centroids' | 'labels', number[]> &
  Record<'fixedMixture' | 'stoppedMixture', MixtureAnswer>;

describe('clustering against scikit-learn', () => {
  const cases = [blobs(3001, 3, 4), blobs(1500, 7, 4)].map((points) => {
    const start = rowsOf(points).slice(0, 4);
    const covariance = start[0].map((_, a) => start[0].map((_, b) => (a === b ? 4 : 1)));
    return { ...points, start, components: start.map((mean) => ({ weight: 0.25, mean, covariance })) };
  });
  let answers: Answer[];

  before(function () {
    answers = runPython(needPython(this, 'sklearn'), 'clusters.py', cases) as Answer[];
  });

  for (const [at, { start, components, ...points }] of cases.entries()) {
    describe(`in ${points.columns.length} dimensions`, () => {
      it('k-means takes the same steps from the same start', async () => {
        const found = await kMeansFrom(points, start);
        assert.deepEqual([...(await labelPoints(points, found))], answers[at].labels);
        // With equal labels both take float64 means of the same values, and only the order of the sums differs.
        assertAllClose(found.centroids.flat(), answers[at].centroids, 1e-10);
        assertClose(found.inertia / answers[at].inertia, 1, 1e-12);
      });

      it('k-means and bisecting k-means do as well from their own seeds', async () => {
        // The two draw different seeds, and stop at slightly different places near one optimum.
        assertClose((await kMeans(points, { k: 4 })).inertia / answers[at].bestInertia, 1, 1e-3);
        // A cut that differs by a few rows is never mended by a later one, so bisecting varies more.
        const [{ inertia }] = await linearScores(points, [await bisectingKMeans(points, { k: 4 })]);
        assertClose(inertia / answers[at].bisectingInertia, 1, 1e-2);
      });

      it('the metrics agree', async () => {
        const found = await kMeansFrom(points, start);
        const [linear] = await linearScores(points, [found]);
        // Float64 on both sides; scikit-learn's distances come from dot products, which cost it a few digits.
        for (const name of ['squaredSilhouette', 'daviesBouldin', 'calinskiHarabasz'] as const) {
          assertClose((linear[name] ?? NaN) / answers[at][name], 1, 1e-9, name);
        }
        // Each of our distances is rounded to float32, by at most 2e-7 of itself.
        assertClose((await pairwiseScores(points, [found]))[0].silhouette ?? NaN, answers[at].silhouette, 5e-7);
      });

      it('the mixture takes the same steps, and stops at the same one', async () => {
        const runs = [
          { expected: answers[at].fixedMixture, settings: { iterations: 20, tolerance: 0 } },
          { expected: answers[at].stoppedMixture, settings: {} },
        ];
        for (const { expected, settings } of runs) {
          const mixture = await gaussianMixture(points, components, settings);
          assert.equal(mixture.iterations, expected.iterations);
          // Float64 on both sides; our exponential is good to 1e-13, and 20 iterations may amplify that.
          assertAllClose(
            mixture.components.map(({ weight }) => weight),
            expected.weights,
            1e-9,
          );
          assertAllClose(
            mixture.components.flatMap(({ mean }) => mean),
            expected.means,
            1e-9,
          );
          assertAllClose(
            mixture.components.flatMap(({ covariance }) => covariance.flat()),
            expected.covariances,
            1e-9,
          );
          assertClose(mixture.logLikelihood, expected.logLikelihood, 1e-9);
          // Memberships are handed back as float32.
          const memberships = await mixtureMemberships(points, mixture);
          assertAllClose(
            memberships.flatMap((column) => [...column]),
            expected.memberships.flat(),
            1e-7,
          );
        }
      });
    });
  }
});
