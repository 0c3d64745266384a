import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from '#lib/core/random.js';
import { loadModels, predictTrip, trainModels, type ProgressEvent } from '#lib/index.js';
import { mean } from '#lib/ml/validation/metrics.js';
import { fit, type Model } from '#lib/models/fit.js';
import { TARGETS } from '#lib/models/targets.js';
import { chooseModel, isClearlyBetter } from '#lib/models/training/choose-model.js';
import { trainTarget } from '#lib/models/training/train.js';
import type { Trips } from '#lib/trips/trips.js';
import { openWorkspace, type OpenTrips } from '#lib/workbench.js';
import { assertClose } from '../support/assert.js';
import { assertRefused, taxilab, taxilabJson } from '../support/cli.js';
import { sqlRows, toyTrips, withWorkspace, writeTrips } from '../support/models.js';
import { scratchFolder } from '../support/paths.js';

const QUICK = { boosting: { trees: 10, maxDepth: 3, learningRate: 0.5 } };

describe('a model of one’s own', () => {
  const data = writeTrips(toyTrips(3000, '2023-03-01', 20));
  let trips: OpenTrips;
  let mine: Trips;
  let model: Model;

  /** The target, which is often negative, less its noise of up to 0.5 either way. */
  const expected = (miles: number, late: boolean, event: string | null) =>
    2 * miles - 10 * Number(late) + (event === "St Pat's" ? 20 : event === 'Fair' ? -5 : 0);

  before(async () => {
    const events = join(scratchFolder(), 'events.csv');
    writeFileSync(events, "day,event\n2023-03-17,St Pat's\n2023-03-05,Fair\n2023-03-06,Fair\n");
    trips = await openWorkspace({ out: scratchFolder(), data });
    mine = trips.join(events, { on: 'CAST(pickup_at AS DATE) = day' }).derive({
      late: 'pickup_hour >= 18',
      gain: `2 * distance_miles - 10 * late::INTEGER + CASE event WHEN 'St Pat''s' THEN 20 WHEN 'Fair' THEN -5 ELSE 0 END
        + (trip_hash % 101 - 50) / 100`,
    });
    model = await fit(mine, { name: 'gain', target: 'gain', features: ['distance_miles', 'late', 'event'], ...QUICK });
  });
  after(() => trips.close());

  it('learns any number from numbers, answers and text, down to its noise', async () => {
    assertClose(model.scores.rmse, 1 / Math.sqrt(12), 0.05);
    assertClose(model.scores.coverage ?? NaN, 0.9, 0.06);
    assert.deepEqual(model.warnings, []);
    const { prediction, low, high } = await model.predict({ distance_miles: 1, late: true, event: 'Fair' });
    assertClose(prediction, expected(1, true, 'Fair'), 0.3);
    assert.ok(low !== null && high !== null && low < prediction && prediction < high && high < 0);
  });

  it('works out its own columns for one trip, rows, a selection and a file alike', async () => {
    const at = '2023-03-17 23:00';
    const args = ['predict', '--model', 'gain', '--out', trips.dir];
    const one = await taxilabJson<{ prediction: number }>([...args, '--distance', '3', '--at', at]);
    assertClose(one.prediction, expected(3, true, "St Pat's"), 0.4);
    const set = await taxilabJson<{ prediction: number }>([
      ...args,
      '--distance',
      '3',
      '--set',
      'late=yes',
      "event=St Pat's",
    ]);
    assert.equal(set.prediction, one.prediction);
    assert.equal((await model.predict([{ distance_miles: 3, pickup_at: at }])).object(0).prediction, one.prediction);

    const table = await model.predict(trips.between('2023-03-16', '2023-03-17'));
    for (const row of table.objects() as {
      distance_miles: number;
      late: boolean;
      event: string | null;
      prediction: number;
    }[]) {
      assertClose(row.prediction, expected(row.distance_miles, row.late, row.event), 0.5);
    }
    const save = join(scratchFolder(), 'priced.parquet');
    await taxilabJson([...args, '--data', data, '--save', save]);
    const [priced] = await sqlRows<{ sum: number }>(
      `SELECT sum(prediction) AS sum FROM '${save}' WHERE pickup_at::DATE IN ('2023-03-16', '2023-03-17')`,
    );
    assertClose(
      priced.sum,
      (table.array('prediction') as number[]).reduce((a, b) => a + b),
      1e-6,
    );
  });

  it('is explained by SHAP and LIME, in its own words, and exported with its codes', async () => {
    const trip = { distance: 2, late: false, event: "St Pat's" };
    const { base, steps, prediction } = await model.explain(trip);
    assertClose(prediction, (await model.predict(trip)).prediction, 1e-6);
    assertClose(
      steps.reduce((sum, step) => sum + step.contribution, base),
      prediction,
      1e-9,
    );
    assert.deepEqual([steps[0].label, steps[0].text], ['Event', "St Pat's"]);
    assert.equal((await model.lime(trip, { samples: 500, seeds: 2 })).inputs[0].label, 'Event');
    assert.equal((await model.explain()).models.linear.importance[0].feature, 'late');
    const save = join(scratchFolder(), 'gain.txt');
    await model.export(save);
    assert.deepEqual((await model.export(save)).levels, { event: ['Fair', "St Pat's"] });
    assert.match(readFileSync(save, 'utf8'), /^feature_names=distance_miles late event$/m);
    assert.match((await model.predict({ ...trip, event: 'Faire' })).warnings.join(), /no event "Faire".*"Fair"/);
  });

  it('warns of a join that hardly matches, and of values that it never met or was not told', async () => {
    const warnings: string[] = [];
    const onProgress = ({ kind, message }: ProgressEvent) => kind === 'warning' && warnings.push(message);
    const heard = await openWorkspace({ out: trips.dir, onProgress });
    await heard.join([{ day: '2023-03-05' }], { on: 'pickup_at = day' }).count();
    const sized = heard.derive({ size: 'passengers * 2', kind: "'a' || passengers" });
    const small = await fit(sized, {
      target: 'fare',
      features: ['distance_miles', 'size', 'kind'],
      boosting: { trees: 1 },
    });
    await small.predict([
      { distance_miles: 1, size: 50, kind: 'A1' },
      { distanse: 1, size: 2, kind: 'a1' },
    ]);
    await heard.close();
    assert.match(
      warnings.join('\n'),
      /^None of [\d,]+ trips match.*midnight.*\n.*distance_miles of 1 row.*\nsize 50 is unlike.*2 to 4.*\n.*no kind "A1".*"a1"\?$/,
    );
  });

  it('gives the chance of a yes', async () => {
    const odds = trips.derive({ won: 'trip_hash % 10 < CASE WHEN distance_miles > 3 THEN 9 ELSE 2 END' });
    const chance = await fit(odds, { target: 'won', features: ['distance_miles'], ...QUICK });
    const meanChance = async (where: string) =>
      mean((await chance.predict(trips.where(where))).array('prediction') as number[]);
    assertClose(await meanChance('distance_miles > 3'), 0.9, 0.04);
    assertClose(await meanChance('distance_miles <= 3'), 0.2, 0.04);
    assertClose(chance.scores.accuracy ?? NaN, 0.83, 0.06);
  });

  it('warns of a feature that gives the target away, and when nothing beats the mean', async () => {
    const warningsOf = async (target: string, features: string[], from: Trips = trips) =>
      (await fit(from, { target, features, boosting: { trees: 1 } })).warnings.join('\n');
    assert.match(await warningsOf('fare', ['total', 'passengers']), /^The feature total gives the target away[^\n]*$/);
    assert.match(await warningsOf('duration_min', ['speed_mph']), /speed_mph gives the target away/);
    assert.match(
      await warningsOf('far', ['distance_miles'], trips.derive({ far: 'distance_miles > 3' })),
      /gives the target away/,
    );
    assert.match(
      await warningsOf('passengers', ['tip', 'weekday']),
      /leaves out tip.*\nNo model of the passengers beat the mean/,
    );
    await assert.rejects(warningsOf('passengers', ['tip']), /don't differ in tip/);
  });

  it('never replaces a standard model', async () => {
    const where = 'distance_miles > 2';
    const [{ model: selected, evaluation }] = await trainModels(trips, { where, ...QUICK });
    const { rows } = evaluation;
    assert.equal(rows.training + rows.validation + rows.test, await trips.where(where).count());
    const filtered = await trainTarget(trips, { ...TARGETS.fare, ...QUICK, where: { sql: where, about: 'far' } });
    for (const { target } of [selected, filtered.model]) assert.match(target.id, /^fare-[0-9a-f]{8}$/);
    assert.equal(existsSync(join(trips.dir, 'models', 'fare.json')), false);
    const saved = await loadModels({ out: trips.dir, model: selected.target.id });
    assertClose(
      (await predictTrip(saved, { distance: 4, duration: 20, at: new Date('2023-03-08T17:00Z') })).prediction,
      27,
      1.5,
    );
    await assert.rejects(fit(trips, { name: 'Fare', features: ['tip'] }), /standard model/);
    await assert.rejects(fit(trips, { name: '../x' }), /can't be named/);
  });

  it('names what is unknown, and suggests the nearest', async () => {
    await assert.rejects(fit(mine, { target: 'gian' }), /no column "gian". Did you mean gain\?/);
    await assert.rejects(fit(mine, { features: ['evnt'] }), /Did you mean event\?/);
    await assert.rejects(fit(mine, { feature: ['event'] } as object), /Did you mean features\?/);
    await assert.rejects(fit(mine, { target: 'event' }), /is text/);
    await assert.rejects(model.predict({ distance: 1, lat: true }), /Did you mean late\?/);
    await assert.rejects(
      model.predict({ distance: 1, passengers: '2' } as object as { distance: 1 }),
      /passengers can't be the text "2". Give a number/,
    );
    assertRefused(
      await taxilab(['predict', '--model', 'gian', '--distance', '1', '--out', trips.dir]),
      /Did you mean gain\?/,
    );
  });
});

describe('the choice among models', () => {
  it('calls a lead clear from two standard errors', () => {
    // With n equal gains the lead is √n standard errors.
    const leads = (trips: number) => {
      const [actual, rival] = [new Float64Array(100), new Float64Array(100).fill(1, 0, trips)];
      return [isClearlyBetter(actual, actual, rival), isClearlyBetter(actual, rival, actual)];
    };
    assert.deepEqual([0, 4, 5].map(leads), [
      [false, false],
      [false, false],
      [true, false],
    ]);
  });

  it('is that of the least squared error, unless a few freak trips would decide it', () => {
    const random = seededRandom();
    const actual = Float64Array.from({ length: 100 }, () => 20 * random());
    const near = (error: number) => actual.map((value) => value + error * (random() - 0.5));
    const [mean, rough, close] = [actual.map(() => 10), near(8), near(2)];
    assert.equal(chooseModel(actual, [mean, rough, close]), 2);
    assert.equal(chooseModel(actual, [mean, near(60)]), 0);
    for (let freaks = 1; freaks <= 8; freaks++) {
      assert.equal(chooseModel(actual, [mean, close.slice().fill(2000, 0, freaks)]), 1, `${freaks} freaks`);
    }
    // A freak truth favours whichever model happens to lean its way.
    assert.equal(chooseModel(actual.with(0, 5000), [mean, close.with(0, 0)]), 1);
  });

  it('saves a line where one validation trip is of 587 miles', () =>
    withWorkspace({ data: join(import.meta.dirname, 'one-outlier.csv') }, async (workspace) => {
      const [{ evaluation }] = await trainModels(workspace);
      assert.equal(evaluation.best, 'linear');
      assertClose(evaluation.models.linear.rmse, 1.39, 0.01);
      assert.ok(evaluation.models.linear.validationRmse > evaluation.models.baseline.validationRmse);
    }));
});
