import assert from 'node:assert/strict';
import * as ops from '#lib/chapters/operations.js';
import { openWorkspace } from '#lib/lake/open-workspace.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { writeSample } from '#lib/lake/write-sample.js';
import { studyTotal } from '#lib/chapters/operations/studies/total.js';
import { assertClose } from '../../support/assert.js';
import { drawnText } from '../../support/charts.js';
import { scratchFolder } from '../../support/paths.js';

describe('the operations chapter', () => {
  let trips: Workspace;

  before(async () => {
    const { files } = await writeSample({ dir: scratchFolder(), rows: 30_000, services: ['yellow', 'fhvhv'] });
    trips = await openWorkspace({ out: scratchFolder(), data: files });
  });
  after(() => trips.close());

  it('draws every chart, with the services side by side', async () => {
    const charts = [
      (await ops.demandByDay(trips)).chart,
      (await ops.demandByHour(trips)).chart,
      (await ops.speedByHour(trips)).chart,
      ops.weekdayHoursChart(await ops.boroughFlows(trips, ['weekday', 'pickup_hour'])),
      ops.personaMixChart(await ops.personaMix(trips)),
      ops.tollsChart(await ops.dailyTolls(trips)),
    ];
    for (const chart of charts) {
      const text = (await drawnText(chart)).join();
      assert.ok(text.includes('Yellow') && text.includes('For-hire'), chart.title);
    }
  });

  it('draws one service without a heading or legend for it', async () => {
    for (const chart of [
      ops.chargesChart(await ops.weeklyCharges(trips)),
      ops.forecastChart(await ops.forecastDemand(trips)),
      ops.zonePairChart(await ops.busiestZonePairs(trips)),
      (await ops.cashByBorough(trips)).chart,
    ]) {
      assert.doesNotMatch((await drawnText(chart)).join(), /Yellow|For-hire/, chart.title);
    }
  });

  it('tests models of the total on the last three months, where its parts flatter them', async () => {
    const study = await studyTotal(trips, { maxRows: 5000, depths: [2, 5], rates: [0.1] });
    assert.deepEqual(study.testMonths, ['2023-10', '2023-11', '2023-12']);
    assert.deepEqual(study.parts, ['tip', 'tolls', 'extra']);
    const [{ spread, rows }] = await trips.query<{ spread: number; rows: number }>(
      "SELECT stddev_pop(total) AS spread, count(*) AS rows FROM silver WHERE service = 'yellow' AND pickup_at >= '2023-10-01'",
    );
    const [mean, linear, ...trees] = study.models;
    assert.equal(study.rows.test, rows);
    assertClose(mean.without.rmse, spread, 0.01 * spread);
    assert.ok(linear.withParts.rmse < 0.8 * linear.without.rmse);
    for (const { name, without } of [linear, ...trees]) assert.ok(without.r2 > 0.85, name);
    assert.match(ops.leakNote(study).text, /That gain is no skill/);
  });
});
