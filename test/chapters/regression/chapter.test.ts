import assert from 'node:assert/strict';
import { renameSync } from 'node:fs';
import { join } from 'node:path';
import * as regression from '#lib/chapters/regression.js';
import { comparedWith } from '#lib/chapters/regression/words.js';
import { LacksData } from '#lib/core/errors.js';
import { money } from '#lib/core/format.js';
import { openWorkspace } from '#lib/lake/open-workspace.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { sliceRows } from '#lib/ml/dataset.js';
import { fitBoosted } from '#lib/ml/trees/fit.js';
import { predictTrees } from '#lib/ml/trees/predict.js';
import { regressionMetrics } from '#lib/ml/validation/metrics.js';
import { binsOf } from '#lib/models/fitters/kernel-fitter.js';
import { columnNamed } from '#lib/models/predictor.js';
import { fitTarget } from '#lib/models/training/fit-target.js';
import { assertClose } from '../../support/assert.js';
import { drawnText } from '../../support/charts.js';
import { toyTrips, trainedSample, withWorkspace, writeTrips } from '../../support/models.js';
import { scratchFolder } from '../../support/paths.js';

describe('the regression chapter', () => {
  let workspace: Workspace;
  let study: regression.FareStudy;
  before(async () => {
    workspace = await openWorkspace({ out: (await trainedSample()).out });
    study = new regression.FareStudy(workspace);
  });
  after(() => workspace.close());

  it('cross-validates as a separate fit of that size on the other folds would', async () => {
    const { grid, best } = await regression.tuneBoosting(study);
    assert.deepEqual(
      grid.map(({ depth, trees }) => `${depth}×${trees}`),
      ['5×20', '5×50', '10×20', '10×50'],
    );
    assert.equal(best.rmse, Math.min(...grid.map(({ rmse }) => rmse)));
    const experiment = await study.experiment();
    const { training, all } = experiment;
    const bins = await binsOf(experiment);
    const third = Math.floor(training.data.rows / 3);
    const train = [{ start: third, end: training.data.rows }];
    const { model } = await fitBoosted(bins, all.actual.subarray(0, bins.rows), { trees: 20, maxDepth: 5, train });
    const predicted = await predictTrees(model, sliceRows(training.data, 0, third));
    assertClose(grid[0].foldRmse[0], regressionMetrics(training.actual.subarray(0, third), predicted).rmse, 1e-3);
  });

  it('shows a leaked persona flattering the test, and failing on new trips', async () => {
    const { boosted } = await regression.comparePersonaFeatures(study, await regression.tuneBoosting(study));
    assert.ok(boosted.leaked < boosted.hard && boosted.leaked < boosted.leakedOnNewTrips, JSON.stringify(boosted));
    const { data, trips } = (await study.experiment('hard')).all;
    const personaOf = new Map<string, number>();
    columnNamed(data, 'persona').forEach((persona, row) => {
      const key = [trips.columns.distance_miles[row], trips.columns.duration_min[row]].join();
      assert.equal(personaOf.get(key) ?? persona, persona);
      personaOf.set(key, persona);
    });
  });

  it('tests on the latest months, whose errors add up to the whole', async () => {
    const { months, latest } = await regression.testOnLatestMonths(workspace);
    const late = months.filter(({ isLatest }) => isLatest);
    assert.deepEqual([months.length, ...late.map(({ segment }) => segment)], [12, '2023-10', '2023-11', '2023-12']);
    const total = (of: (month: (typeof late)[number]) => number) => late.reduce((sum, month) => sum + of(month), 0);
    assertClose(total(({ trips, mae }) => trips * mae) / total(({ trips }) => trips), latest.mae, 0.01);
    await withWorkspace({ data: writeTrips(toyTrips(200, '2023-03-01', 28)) }, (oneMonth) =>
      assert.rejects(regression.testOnLatestMonths(oneMonth), LacksData),
    );
  });

  it('draws no conclusion from later months that are of another service', async () => {
    const green = toyTrips(400, '2023-10-01', 90).map((trip) =>
      Object.fromEntries(Object.entries(trip).map(([name, value]) => [name.replace('tpep', 'lpep'), value])),
    );
    const greenFile = join(scratchFolder(), 'green_trips.csv');
    renameSync(writeTrips(green), greenFile);
    const data = [writeTrips(toyTrips(1200, '2023-01-01', 270)), greenFile];
    const mixed = await withWorkspace({ data }, (trips) => regression.testOnLatestMonths(trips));
    assert.equal(mixed.serviceShift, 1);
    assert.match(regression.latestMonthsFinding(mixed).text, /another mix of services/);
    assert.doesNotMatch(regression.latestMonthsFinding(await regression.testOnLatestMonths(workspace)).text, /mix/);
  });

  it('draws its charts, and answers for each service apart', async () => {
    const fare = await fitTarget(workspace, regression.TARGETS.fare);
    const tuning = await regression.tuneBoosting(study);
    const charts = [
      [regression.fitChart(fare), 'Predicted fare (dollars)'],
      [regression.residualChart(fare), 'Actual less predicted (dollars)'],
      [regression.segmentErrorChart(fare, 'rate code'), 'Tariff formula'],
      [regression.tuningChart(tuning), 'Depth 10'],
      [regression.monthlyErrorChart(await regression.testOnLatestMonths(workspace)), 'Later months'],
      [regression.errorAgainstTimeChart([{ name: 'Tuned trees', ...tuning.tuned }]), 'Tuned trees'],
    ] as const;
    for (const [chart, label] of charts) assert.ok(chart && (await drawnText(chart)).includes(label), label);
    const yellow = fare.evaluation.segments.find((row) => row.segment === 'Yellow' && row.model === fare.model.best);
    assert.ok(regression.fareAnswer(fare).text.includes(`${money(yellow?.mae)} on Yellow trips`));
  });

  it('names no worst group where a small one holds more of the error', async () => {
    const fare = await fitTarget(workspace, regression.TARGETS.fare);
    const [row] = fare.evaluation.segments.filter(({ by, model }) => by === 'rate code' && model === fare.model.best);
    const titleWith = (rmse: number) => {
      const segments = [
        { ...row, segment: 'Standard', trips: 1000, rmse: 1 },
        { ...row, segment: 'Negotiated', trips: 50, rmse },
      ];
      return regression.segmentErrorChart({ ...fare, evaluation: { ...fare.evaluation, segments } }, 'rate code')
        ?.title;
    };
    assert.match(titleWith(2) ?? '', /Standard/);
    assert.doesNotMatch(titleWith(20) ?? 'Standard', /Standard|Negotiated/);
  });

  it('compares errors truthfully', () => {
    const phrases = [8, 10.01, 12, 35].map((error) => comparedWith(error, 10));
    assert.deepEqual(phrases, ['20% less than', 'about the same as', '20% more than', '3.5 times']);
    assert.deepEqual([comparedWith(0, 0), comparedWith(1, 0)], ['about the same as', 'more than']);
  });
});
