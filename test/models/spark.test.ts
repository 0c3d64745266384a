import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { openWorkspace } from '#lib/lake/open-workspace.js';
import { TRIP_ORDER } from '#lib/lake/sampling.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { writeSample } from '#lib/lake/write-sample.js';
import { tripsSql } from '#lib/models/features/trip-columns.js';
import { scoresOf } from '#lib/models/predictor.js';
import { TARGETS } from '#lib/models/targets.js';
import { examplesOf } from '#lib/models/fitters/mllib-fitter.js';
import { prepareExperiment } from '#lib/models/training/experiment.js';
import { fitLearner, scorePart } from '#lib/models/training/learners.js';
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

  before(async function () {
    remote = await needSpark(this);
    const data = scratchFolder();
    await writeSample({ dir: data, rows: 3000, services: ['yellow', 'fhvhv'] });
    own = await taxilabJson<Summary>(['train', '--data', data, '--out', out]);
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
    for (const name of ['baseline', 'tariff', 'linear'])
      assertClose(models[name].rmse, own.models[name].rmse, 0.01, name);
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

  it('predicts test trips from Node’s features as MLlib does from the cluster’s', async () => {
    const experiment = await prepareExperiment(workspace, TARGETS.fare, { maxRows: 500, final: true });
    const { cluster, split, test } = experiment;
    assert.ok(cluster && split.rows.training < 600);
    assert.equal(cluster.rows, split.available.training);
    const survey = await cluster.mllib.survey(examplesOf(experiment, cluster, 'rest'));
    const { model, predictions } = await cluster.mllib.trees(survey, 'forest', { trees: 5, maxDepth: 7 });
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

  it('learns routes, and whether and how much a rider tips, as taxilab does', async () => {
    const target = TARGETS['tip-for-hire-pre-trip'];
    const [onCluster, inNode] = [
      await prepareExperiment(workspace, target, { final: true }),
      await prepareExperiment(workspace, target),
    ];
    assertAllClose(onCluster.routes?.route_fare ?? [], inNode.routes?.route_fare ?? [NaN], 0.011);
    const learner = { kind: 'linear', lambda: 0.1, alpha: 0.8 } as const;
    const [theirs, ours] = [await fitLearner(onCluster, learner), await fitLearner(inNode, learner)];
    assert.equal(theirs.kind, 'product');
    // The two divide the trips into folds differently.
    const errors = [await scorePart(theirs, onCluster.test), await scorePart(ours, inNode.test)];
    assertClose(errors[0].mae / errors[1].mae, 1, 0.05);
  });
});
