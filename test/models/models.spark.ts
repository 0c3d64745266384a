import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { profilePersonas } from '#lib/chapters/clustering.js';
import { loadMllib } from '#lib/engine/spark/ml/load.js';
import { openWorkspace } from '#lib/lake/open-workspace.js';
import { TRIP_ORDER } from '#lib/lake/sampling.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { writeSample } from '#lib/lake/write-sample.js';
import { tripsSql } from '#lib/models/features/trip-columns.js';
import { fit } from '#lib/models/fit.js';
import { fitterOf } from '#lib/models/fitters/choose-fitter.js';
import { findPersonas } from '#lib/models/personas/own/find.js';
import { scoresOf } from '#lib/models/predictor.js';
import { TARGETS } from '#lib/models/targets.js';
import { examplesOf } from '#lib/models/fitters/mllib-regressors.js';
import { prepareExperiment } from '#lib/models/training/experiment.js';
import { fitLearner, scorePart } from '#lib/models/training/learners.js';
import { stepsFrom } from '#lib/trips/trips.js';
import { assertAllClose, assertClose } from '../support/assert.js';
import { taxilab, taxilabJson } from '../support/cli.js';
import { scratchFolder } from '../support/paths.js';
import { needSpark } from '../support/spark.js';

interface Summary {
  fittedBy: string;
  best: string;
  models: Record<string, { rmse: number }>;
  rows: { training: number };
}

describe('training on Spark', function () {
  this.timeout(300_000);
  const out = scratchFolder();
  let remote: string;
  let workspace: Workspace;
  let own: Summary;
  let ownLinear: number;

  function validationRmse(model: string): number {
    const metrics = readFileSync(join(out, 'results', 'fare-metrics.json'), 'utf8');
    return (JSON.parse(metrics) as { models: Record<string, { validationRmse: number }> }).models[model].validationRmse;
  }

  before(async function () {
    remote = await needSpark(this);
    const data = scratchFolder();
    await writeSample({ dir: data, rows: 9000, services: ['yellow', 'fhvhv'] });
    own = await taxilabJson<Summary>(['train', '--data', data, '--out', out]);
    ownLinear = validationRmse('linear');
    workspace = await openWorkspace({ out, engine: 'spark', sparkRemote: remote });
  });
  after(() => (workspace as Workspace | undefined)?.close());

  it('saves models that predict, explain and export with no Spark', async () => {
    const run = await taxilab(['train', '--engine', 'spark', '--out', out, '--json'], {
      env: { SPARK_REMOTE: remote },
    });
    assert.equal(run.code, 0, run.stderr);
    const { fittedBy, models, rows } = JSON.parse(run.stdout) as Summary;
    assert.deepEqual([own.fittedBy, fittedBy, rows], ['taxilab', 'mllib', own.rows]);
    for (const name of ['baseline', 'tariff']) assertClose(models[name].rmse, own.models[name].rmse, 0.01, name);
    // The tariff's rules change the test score of whichever model is saved, and leave those on validation alone.
    assertClose(validationRmse('linear'), ownLinear, 0.01, 'linear');
    for (const name of ['forest', 'gbt']) assert.ok(models[name].rmse < models.tariff.rmse, name);

    const env = { SPARK_REMOTE: undefined, SPARK_HOME: scratchFolder(), PYSPARK_PYTHON: undefined };
    const trip = ['--distance', '6', '--duration', '25', '--explain', '--json', '--out', out];
    const priced = await taxilab(['predict', ...trip], { env });
    assert.equal(priced.code, 0, priced.stderr);
    const { prediction, base, contributions } = JSON.parse(priced.stdout) as Record<'prediction' | 'base', number> & {
      contributions: Record<string, number>;
    };
    assert.ok(prediction > 20 && prediction < 45, `${prediction}`);
    assertClose(
      Object.values(contributions).reduce((sum, value) => sum + value, base),
      prediction,
      1e-9,
    );

    const save = join(scratchFolder(), 'fare.txt');
    const exported = await taxilab(['export', '--format', 'lightgbm', '--save', save, '--out', out], { env });
    assert.equal(exported.code, 0, exported.stderr);
    assert.match(readFileSync(save, 'utf8'), /^split_feature=\d/m);
  });

  it('predicts test trips from Node’s features as MLlib does from Spark’s', async () => {
    const experiment = await prepareExperiment(workspace, TARGETS.fare, { maxRows: 500, fitter: fitterOf(workspace) });
    const { trainingSet, split, test } = experiment;
    assert.ok(split.rows.training < 600);
    assert.equal(trainingSet.rows(), split.available.training);
    const mllib = await loadMllib(workspace);
    const survey = await mllib.survey(
      examplesOf(experiment, tripsSql(workspace.engine.dialect, trainingSet.where), 'rest'),
    );
    const { model, predictions } = await mllib.trees(survey, 'forest', { trees: 5, maxDepth: 7 });
    const { SparkEngine } = await import('#lib/engine/spark/spark.js');
    const input = predictions(tripsSql(workspace.engine.dialect, split.where.test));
    assert.ok(workspace.engine instanceof SparkEngine);
    await workspace.engine.session.run({ view: { input, name: 'predicted', replace: true } });
    const rows = await workspace.query<{ prediction: number }>(
      `SELECT prediction FROM predicted ORDER BY ${TRIP_ORDER}`,
    );
    const expected = rows.map(({ prediction }) => prediction);
    assertAllClose(await scoresOf({ kind: 'trees', trees: model }, test.data), expected, 1e-9);
  });

  it('selects, joins and fits a model of one’s own as DuckDB does', async () => {
    const bands = [0, 1, 2, 3].map((band) => ({ band, 'part of day': `it's \\ ${band}` }));
    const select = (whole: Workspace) =>
      stepsFrom(whole)
        .between('2023-02', '2023-11')
        .where("service = 'yellow'")
        .join(bands, { on: 'floor(pickup_hour / 6) = band' })
        .derive({ owed: 'distance_miles * 3 - 10 * band' });
    const options = {
      target: 'owed',
      features: ['distance_miles', 'part of day'],
      boosting: { trees: 2, maxDepth: 2 },
    };
    const sql = 'SELECT "part of day", count(*) AS trips FROM trips GROUP BY ALL ORDER BY 1';
    const local = await openWorkspace({ out });
    const [theirs, ours] = [select(workspace), select(local)];
    assert.deepEqual((await theirs.sql(sql)).objects(), (await ours.sql(sql)).objects());
    const [onSpark, inNode] = [await fit(theirs, options), await fit(ours, options)];
    assert.deepEqual(onSpark.evaluation.rows, inNode.evaluation.rows);
    assertClose(onSpark.evaluation.models.linear.rmse, inNode.evaluation.models.linear.rmse, 0.05);
    assert.ok(onSpark.scores.r2 > 0.99);
    await assert.rejects(theirs.where('fair > 1').count(), /Did you mean fare\?/);
    await local.close();
  });

  it('finds the personas that DuckDB does, on features of one’s own', async () => {
    const local = await openWorkspace({ out });
    const find = async (whole: Workspace) => {
      const trips = stepsFrom(whole)
        .where('pickup_hour IN (23, 0, 12, 13)')
        .derive({ 'part of day': "CASE WHEN pickup_hour IN (23, 0) THEN 'it''s dark' ELSE 'light' END" });
      const found = await findPersonas(trips, { features: ['pickup_hour', 'part of day', 'distance_miles'], k: 2 });
      const counts = await found.trips.sql('SELECT persona, count(*) AS trips FROM trips GROUP BY 1 ORDER BY 2 DESC');
      assert.deepEqual(
        counts.objects(),
        found.personas.map(({ name, trips }) => ({ persona: name, trips })),
      );
      return found.personas;
    };
    assert.deepEqual(await find(workspace), await find(local));
    const miles = async (whole: Workspace) => (await profilePersonas(whole, { k: 1 }))[0].usualMiles;
    assert.deepEqual(await miles(workspace), await miles(local));
    await local.close();
  });

  it('learns routes, and whether and how much a rider tips, as taxilab does', async () => {
    const target = TARGETS['tip-for-hire-pre-trip'];
    const [onSpark, inNode] = [
      await prepareExperiment(workspace, target, { fitter: fitterOf(workspace) }),
      await prepareExperiment(workspace, target),
    ];
    assertAllClose(onSpark.trainingSet.routes?.route_fare ?? [], inNode.trainingSet.routes?.route_fare ?? [NaN], 0.011);
    const learner = { kind: 'linear', lambda: 0.1, alpha: 0.8 } as const;
    const [theirs, ours] = [await fitLearner(onSpark, learner), await fitLearner(inNode, learner)];
    assert.equal(theirs.kind, 'product');
    // The two divide the trips into folds differently.
    const errors = [await scorePart(theirs, onSpark.test), await scorePart(ours, inNode.test)];
    assertClose(errors[0].mae / errors[1].mae, 1, 0.05);
  });
});
