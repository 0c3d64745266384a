import assert from 'node:assert/strict';
import fc from 'fast-check';
import { randomNormal, seededRandom } from '#lib/core/random.js';
import { kMeans } from '#lib/ml/cluster/k-means.js';
import { gaussianMixture, mixtureMemberships } from '#lib/ml/cluster/mixture.js';
import { labelPoints } from '#lib/ml/cluster/partition.js';
import { assertAllClose, assertClose } from '../../support/assert.js';
import { blobs, meanOf, pointsOf, PROPERTY, rowsOf, smallRows, sum } from './fixtures.js';

describe('Gaussian mixture', () => {
  const components = [
    { weight: 0.25, mean: [0], covariance: [[1]] },
    { weight: 0.75, mean: [3], covariance: [[4]] },
  ];

  it("gives the memberships and likelihood of Bayes' rule", async () => {
    const values = [-2, 0, 1, 1.5, 7];
    const points = pointsOf(values.map((value) => [value]));
    const normal = (value: number, mean: number, spread: number) =>
      Math.exp(-(((value - mean) / spread) ** 2) / 2) / (spread * Math.sqrt(2 * Math.PI));
    const first = values.map((value) => 0.25 * normal(value, 0, 1));
    const totals = values.map((value, at) => first[at] + 0.75 * normal(value, 3, 2));
    const [memberships] = await mixtureMemberships(points, { components });
    assertAllClose(
      memberships,
      first.map((density, at) => density / totals[at]),
      1e-7,
    );
    assert.deepEqual([...(await labelPoints(points, { components }))], [0, 0, 1, 1, 1]);
    const { logLikelihood } = await gaussianMixture(points, components, { iterations: 0 });
    assertClose(logLikelihood, sum(totals.map(Math.log)) / values.length, 1e-12);
  });

  it('places a row at which every density underflows', async () => {
    const memberships = await mixtureMemberships(pointsOf([[1e6]]), { components });
    assert.deepEqual(
      memberships.map(([share]) => share),
      [0, 1],
    );
  });

  it('with one component, is the mean and the covariance', async () => {
    const property = fc.asyncProperty(smallRows, async (rows) => {
      const points = pointsOf(rows);
      const [found] = (await gaussianMixture(points, await kMeans(points, { k: 1 }), { varianceFloor: 0.5 }))
        .components;
      const mean = meanOf(rows);
      const products = (a: number, b: number) => sum(rows.map((row) => (row[a] - mean[a]) * (row[b] - mean[b])));
      const covariance = mean.flatMap((_, a) => mean.map((_, b) => products(a, b) / rows.length + (a === b ? 0.5 : 0)));
      assertAllClose([found.weight, ...found.mean, ...found.covariance.flat()], [1, ...mean, ...covariance], 1e-12);
    });
    await fc.assert(property, PROPERTY);
  });

  it('raises the likelihood with every iteration', async () => {
    const points = blobs(3000, 3, 3);
    const start = await kMeans(points, { k: 3 });
    let before = -Infinity;
    for (let iterations = 0; iterations < 6; iterations++) {
      const { logLikelihood } = await gaussianMixture(points, start, { iterations, tolerance: 0 });
      assert.ok(logLikelihood > before, `iteration ${iterations}`);
      before = logLikelihood;
    }
  });

  it('gives a flat fare a component as narrow as the floor, even far from zero', async () => {
    const random = seededRandom();
    const flat = 1e6 + 70;
    const points = pointsOf(
      Array.from({ length: 2000 }, (_, row) =>
        row % 5 === 0
          ? [18 + randomNormal(random), flat]
          : [3 + randomNormal(random), 1e6 + 15 + 3 * randomNormal(random)],
      ),
    );
    const mixture = await gaussianMixture(points, await kMeans(points, { k: 2 }), { tolerance: 1e-9 });
    const [airport] = mixture.components.filter(({ mean }) => mean[0] > 10);
    assertAllClose([airport.weight, airport.mean[1], airport.covariance[1][1]], [0.2, flat, 1e-6], 1e-9);
    assert.ok(Number.isFinite(mixture.logLikelihood));
  });

  it('survives identical columns and a component that no row belongs to', async () => {
    const points = pointsOf(rowsOf(blobs(500, 1, 2)).map(([value]) => [value * 1e7, value * 1e7]));
    const covariance = [
      [1e14, 0],
      [0, 1e14],
    ];
    const start = [0, 1e12].map((place) => ({ weight: 0.5, mean: [place, place], covariance }));
    const mixture = await gaussianMixture(points, start);
    assertAllClose(
      mixture.components.map(({ weight }) => weight),
      [1, 0],
      1e-12,
    );
    assert.ok(Number.isFinite(mixture.logLikelihood));
  });

  it('gives the same bits on any number of threads', async () => {
    const points = blobs(70_000, 3, 3);
    const start = await kMeans(points, { k: 3 });
    const fit = (threads: number) => gaussianMixture(points, start, { threads });
    assert.deepEqual(await fit(1), await fit(3));
  });

  it('refuses a start of the wrong shape, and no floor', async () => {
    await assert.rejects(gaussianMixture(pointsOf([[1, 2]]), components), /one for each column/);
    await assert.rejects(gaussianMixture(pointsOf([[1]]), components, { varianceFloor: 0 }), /above zero/);
  });
});
