import assert from 'node:assert/strict';
import { LacksData } from '#lib/core/errors.js';
import { seededRandom } from '#lib/core/random.js';
import type { Fitted } from '#lib/engine/spark/ml/client.js';
import type { Survey } from '#lib/engine/spark/ml/examples.js';
import { Mllib } from '#lib/engine/spark/ml/mllib.js';
import { openSpark, type SparkEngine } from '#lib/engine/spark/spark.js';
import type { Component } from '#lib/ml/cluster/gaussians.js';
import { kMeansFrom } from '#lib/ml/cluster/k-means.js';
import { mixtureMemberships } from '#lib/ml/cluster/mixture.js';
import { labelPoints } from '#lib/ml/cluster/partition.js';
import { sliceRows, type Dataset } from '#lib/ml/dataset.js';
import { fitElasticNet } from '#lib/ml/linear/elastic-net.js';
import { predictLinear } from '#lib/ml/linear/linear-model.js';
import { mean, regressionMetrics } from '#lib/ml/validation/metrics.js';
import { contributionsOf } from '#lib/models/contributions.js';
import { scoresOf, type Regressor } from '#lib/models/predictor.js';
import { assertAllClose, assertClose } from '../../support/assert.js';
import { scratchFolder } from '../../support/paths.js';
import { needSpark } from '../../support/spark.js';

const [TRAINING, SEEN, ROWS] = [2000, 2400, 2500];

/** Rows with gaps of every kind. From `SEEN` on, a zone is new, and `hour` is missing, as it never was in training. */
function madeUpRows() {
  const random = seededRandom(8);
  const column = (valueOf: (row: number) => number) => Float32Array.from({ length: ROWS }, (_, row) => valueOf(row));
  const miles = column(() => (random() < 0.1 ? NaN : 10 * random()));
  const hour = column((row) => (row < SEEN ? Math.floor(24 * random()) : NaN));
  const zone = column((row) =>
    row >= SEEN ? 100 * (row % 9) + 1 : random() < 0.1 ? NaN : 3 * Math.floor(90 * random() ** 4),
  );
  const rate = column(() => [1, 2, 99, NaN][Math.floor(4 * random())]);
  // A missing rate is cheap and a missing zone dear, so that MLlib sends the one left and the other right.
  const fare = column((row) => {
    const extras = (zone[row] % 2 ? 5 : zone[row] >= 0 ? 0 : 8) + (rate[row] === 2 ? 4 : rate[row] > 0 ? 0 : -9);
    return 2 * (miles[row] >= 0 ? miles[row] : 14) + (hour[row] > 16 ? 3 : 0) + extras + random();
  });
  const features = [
    { name: 'miles', kind: 'numeric' },
    { name: 'zone', kind: 'category' },
    { name: 'hour', kind: 'numeric' },
    { name: 'rate', kind: 'category' },
  ] as const;
  const data: Dataset = { rows: ROWS, features, columns: [miles, zone, hour, rate] };
  // Five clouds, of which one is flat, like a flat fare.
  const x = column((row) => [0, 3, 9, 14, 20][row % 5] + 2 * (random() + random()));
  const y = column((row) => (row % 5 === 4 ? 7 : 0.3 * x[row] + random() + random()));
  return {
    data,
    fare,
    points: { rows: ROWS, columns: [x, y] },
    all: { id: column((row) => row), miles, zone, hour, rate, fare, x, y },
  };
}

/** The density of a weighted Gaussian in the plane. */
function density({ weight, mean: [mx, my], covariance: [[a, b], [, d]] }: Component, x: number, y: number): number {
  const [dx, dy, determinant] = [x - mx, y - my, a * d - b * b];
  const squares = (d * dx * dx - 2 * b * dx * dy + a * dy * dy) / determinant;
  return (weight * Math.exp(-squares / 2)) / (2 * Math.PI * Math.sqrt(determinant));
}

describe('models fitted by MLlib', () => {
  const { data, fare, points, all } = madeUpRows();
  const cloud = { from: 'made_up', columns: ['x', 'y'] };
  let spark: SparkEngine | undefined;
  let mllib: Mllib;
  let survey: Survey;

  before(async function () {
    spark = await openSpark(await needSpark(this));
    mllib = new Mllib(spark, (use) => use(scratchFolder()));
    await mllib.upload('made_up', all);
    const features = data.features.map((feature) => ({
      ...feature,
      sql: `nanvl(${feature.name}, CAST(NULL AS FLOAT))`,
    }));
    survey = await mllib.survey({ from: 'made_up', features, label: `CASE WHEN id < ${TRAINING} THEN fare END` });
  });
  after(() => spark?.close());

  /** What Spark itself says of every row. */
  async function inSpark<Value = number>({ predictions }: Fitted<unknown>, sql = 'prediction'): Promise<Value[]> {
    assert.ok(spark);
    await spark.session.run({ view: { input: predictions('made_up'), name: 'predicted', replace: true } });
    const rows = await spark.query<{ value: Value }>(`SELECT ${sql} AS value FROM predicted ORDER BY id`);
    return rows.map(({ value }) => value);
  }

  /** Checks the predictions of the first `rows` rows and their SHAP values, and gives the base of those. */
  async function checkRegressor(fitted: Fitted<unknown>, regressor: Regressor, rows = ROWS): Promise<number> {
    const some = sliceRows(data, 0, rows);
    const expected = (await inSpark(fitted)).slice(0, rows);
    assert.ok(regressionMetrics(fare.subarray(TRAINING, SEEN), expected.slice(TRAINING, SEEN)).r2 > 0.8);
    assertAllClose(await scoresOf(regressor, some), expected, 1e-9, 'predictions');
    const { base, values } = await contributionsOf(regressor, some);
    const totals = expected.map((_, row) => values.reduce((sum, column) => sum + column[row], base));
    assertAllClose(totals, expected, 1e-9, 'SHAP totals');
    return base;
  }

  it('linear: predicts and explains in Node what it predicts in Spark, and is the model that taxilab fits', async () => {
    const settings = { lambda: 0.05, alpha: 0.8 };
    const fitted = await mllib.linear(survey, settings);
    // A level that training never saw counts as the mean level in taxilab's format, and as nothing in Spark.
    const base = await checkRegressor(fitted, { kind: 'linear', linear: fitted.model }, SEEN);
    assertClose(base, mean(fare.subarray(0, TRAINING)), 1e-6, 'the base');
    const own = await fitElasticNet(sliceRows(data, 0, TRAINING), fare.subarray(0, TRAINING), settings);
    assertAllClose(predictLinear(fitted.model, data), predictLinear(own, data), 0.01);
  });

  it('forest: the same, with missing numbers and missing or new categories', async () => {
    const fitted = await mllib.trees(survey, 'forest', { trees: 4, maxDepth: 6, featureFraction: 1 });
    assert.equal(fitted.model.trees.length, 4);
    await checkRegressor(fitted, { kind: 'trees', trees: fitted.model });
  });

  it('boosted trees: the same, and their base is the mean prediction of the training rows', async () => {
    const fitted = await mllib.trees(survey, 'boosted', { trees: 4, maxDepth: 4, learningRate: 0.3 });
    const regressor = { kind: 'trees', trees: fitted.model } as const;
    const base = await checkRegressor(fitted, regressor);
    assertClose(base, mean(await scoresOf(regressor, sliceRows(data, 0, TRAINING))), 1e-9, 'the base');
  });

  it('k-means: gives each row the cluster that Spark gives it', async () => {
    const fitted = await mllib.kMeans(cloud, { k: 3 });
    assert.deepEqual([...(await labelPoints(points, fitted.model))], await inSpark(fitted));
    const measured = await kMeansFrom(points, fitted.model.centroids, { iterations: 0 });
    assert.deepEqual(fitted.model.sizes, measured.sizes);
    assertClose(fitted.model.inertia / measured.inertia, 1, 1e-5);
  });

  it('bisecting k-means: the same, though the clusters have other numbers', async () => {
    const fitted = await mllib.bisection(cloud, { k: 5, iterations: 4 });
    const [own, theirs] = [await labelPoints(points, fitted.model), await inSpark(fitted)];
    const pairs = theirs.map((label, row) => `${label} ${own[row]}`);
    assert.deepEqual([new Set(own).size, new Set(theirs).size, new Set(pairs).size], [5, 5, 5]);
  });

  it('mixture: gives the memberships that Spark gives, and no component collapses', async () => {
    const fitted = await mllib.mixture(cloud, {
      k: 3,
      rows: ROWS,
      iterations: 20,
      tolerance: 1e-4,
      varianceFloor: 1e-3,
    });
    const { components } = fitted.model;
    const saved = await inSpark<string>(fitted, 'to_json(struct(probability))');
    const expected = saved.map(
      (json) => (JSON.parse(json) as { probability: { values: number[] } }).probability.values,
    );
    const memberships = await mixtureMemberships(points, fitted.model);
    expected.forEach((shares, row) => {
      const densities = components.map((component) => density(component, all.x[row], all.y[row]));
      const total = densities.reduce((sum, value) => sum + value);
      assertAllClose(
        densities.map((value) => value / total),
        shares,
        1e-9,
      );
      // The kernel keeps memberships as float32.
      assertAllClose(
        memberships.map((column) => column[row]),
        shares,
        1e-7,
      );
    });
    assert.deepEqual([...(await labelPoints(points, fitted.model))], await inSpark(fitted));
    assert.ok(components.every(({ covariance }) => covariance[1][1] > 5e-4));
  });

  it('says so if there are fewer distinct rows than clusters', async () => {
    const two = { from: '(SELECT * FROM made_up WHERE id < 2)', columns: cloud.columns };
    await assert.rejects(mllib.kMeans(two, { k: 3 }), LacksData);
  });
});
