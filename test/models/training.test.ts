import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { LacksData } from '#lib/core/errors.js';
import type { ProgressEvent } from '#lib/core/progress.js';
import { slimExperiment } from '#lib/models/fitters/slim.js';
import { predictTrip } from '#lib/models/serving/predict-trip.js';
import { loadModels } from '#lib/models/serving/saved-models.js';
import { TARGETS } from '#lib/models/targets.js';
import { prepareExperiment } from '#lib/models/training/experiment.js';
import { fitTarget } from '#lib/models/training/fit-target.js';
import { fitAndValidate, type Learner } from '#lib/models/training/learners.js';
import { sampleTrips } from '#lib/models/training/sample.js';
import { PARTS, splitTrips } from '#lib/models/training/split.js';
import { trainModels } from '#lib/models/training/train.js';
import { MODEL_NAMES, predictTrips } from '#lib/models/trip-model.js';
import { assertClose } from '../support/assert.js';
import { toyFare, toyTrips, trainedSample, withWorkspace, writeTrips, type CsvTrip } from '../support/models.js';

const without = (trips: CsvTrip[], ...columns: string[]) =>
  trips.map((trip) => Object.fromEntries(Object.entries(trip).filter(([name]) => !columns.includes(name))));

describe('training', () => {
  let out: string;
  before(async () => ({ out } = await trainedSample()));

  it('fits the same models once most floats of the training trips have been let go', () =>
    withWorkspace({ out }, async (workspace) => {
      const whole = await prepareExperiment(workspace, TARGETS.fare);
      let floats: WeakRef<object> | undefined;
      const slim = await slimExperiment(async () => {
        const read = await prepareExperiment(workspace, TARGETS.fare);
        floats = new WeakRef(read.all.trips.columns.distance_miles.buffer);
        return read;
      }, 1000);
      assert.equal(slim.training.data.rows, 1000);
      assert.deepEqual(slim.test, whole.test);
      const learners: Learner[] = [
        { kind: 'mean' },
        { kind: 'linear', lambda: 0.1, alpha: 0.8, maxRows: 1000 },
        { kind: 'forest', trees: 2, maxRows: 1000 },
        { kind: 'boosted', trees: 5, patience: 2 },
      ];
      for (const learner of learners) {
        const [ours, theirs] = [await fitAndValidate(slim, learner, ''), await fitAndValidate(whole, learner, '')];
        assert.deepEqual({ ...ours, seconds: 0 }, { ...theirs, seconds: 0 }, learner.kind);
      }
      assert.ok(floats && floats.deref() === undefined, 'the floats are still held');
    }));

  it('splits 70/15/15, with every trip in one part', () =>
    withWorkspace({ out }, async (workspace) => {
      const { where, rows } = await splitTrips(workspace, TARGETS.fare, Infinity);
      const memberships = PARTS.map((part) => `CAST(${where[part]} AS INTEGER)`).join(' + ');
      assert.deepEqual(await workspace.query(`SELECT DISTINCT ${memberships} AS parts FROM silver`), [{ parts: 1 }]);
      assertClose(rows.training / workspace.trips, 0.7, 0.015);
      assertClose(rows.test / workspace.trips, 0.15, 0.015);
    }));

  it('caps the training trips, and leaves the test trips as they were', () =>
    withWorkspace({ out }, async (workspace) => {
      const [whole, capped] = [
        await prepareExperiment(workspace, TARGETS.fare),
        await prepareExperiment(workspace, TARGETS.fare, { maxRows: 1000 }),
      ];
      assertClose(capped.training.actual.length, 1000, 100);
      assert.deepEqual(capped.training.actual, whole.training.actual.subarray(0, capped.training.actual.length));
      assert.deepEqual(capped.test.actual, whole.test.actual);
    }));

  it('tests the total on the last three months, and trains before them', () =>
    withWorkspace({ out }, async (workspace) => {
      const { split, training, validation, test } = await prepareExperiment(workspace, TARGETS.total);
      const october = Date.UTC(2023, 9, 1) / 86_400_000;
      assert.deepEqual(split.testMonths, ['2023-10', '2023-11', '2023-12']);
      assert.ok([training, validation].every(({ trips }) => trips.columns.pickup_at.every((day) => day < october)));
      assert.ok(test.trips.columns.pickup_at.every((day) => day >= october));
    }));

  it('learns taxi tips from card payments only', () =>
    withWorkspace({ out }, async (workspace) => {
      const { available } = (await fitTarget(workspace, TARGETS.tip)).evaluation;
      const [{ cards }] = await workspace.query(`SELECT count(*) AS cards FROM silver WHERE payment_type = 1`);
      assert.equal(available.training + available.validation + available.test, cards);
    }));

  it('chooses on validation, and reports the test error that a recount gives', () =>
    withWorkspace({ out }, async (workspace) => {
      const { model, evaluation } = await fitTarget(workspace, TARGETS.fare);
      const { best, models, coverage, segments, rows } = evaluation;
      assert.equal(models[best].validationRmse, Math.min(...MODEL_NAMES.map((name) => models[name].validationRmse)));
      const { trips, actual } = await sampleTrips({ workspace, target: TARGETS.fare, model }, rows.test, 'test');
      const { prediction: predicted } = await predictTrips(model, trips);
      const squares = predicted.reduce((sum, value, row) => sum + (value - actual[row]) ** 2, 0);
      assertClose(models[best].rmse, Math.sqrt(squares / rows.test), 1e-9);
      assert.ok(models[best].rmse < models.baseline.rmse / 2);
      assertClose(coverage ?? NaN, 0.9, 0.03, 'coverage');
      const byDistance = segments.filter((row) => row.by === 'distance' && row.model === best);
      assertClose(byDistance.reduce((sum, { trips, rmse }) => sum + trips * rmse ** 2, 0) / squares, 1, 1e-9);
    }));

  it('refits nothing the second time', async () => {
    const events: ProgressEvent[] = [];
    await withWorkspace({ out, onProgress: (event) => events.push(event) }, (workspace) => trainModels(workspace));
    assert.deepEqual(
      events.filter(({ message }) => /Fitting|Reading/.test(message)),
      [],
    );
  });

  it('gives one model whatever the threads and the order of the rows', async () => {
    const trips = toyTrips(1500, '2023-03-01', 28);
    const fit = (rows: CsvTrip[], threads: number) =>
      withWorkspace({ data: writeTrips(rows), threads }, async (workspace) => {
        const { model } = await fitTarget(workspace, TARGETS['fare-pre-trip']);
        return JSON.stringify({ ...model, fingerprint: '' });
      });
    assert.ok((await fit(trips, 1)) === (await fit([...trips].reverse(), 2)));
  });

  it('prices both sides of a change of tariff, after the trip and before it', () =>
    withWorkspace({ data: writeTrips(toyTrips(6000, '2022-12-01', 36)) }, async (workspace) => {
      for (const preTrip of [false, true]) {
        await trainModels(workspace, { preTrip });
        const saved = await loadModels({ out: workspace.dir, preTrip });
        // Zones 12 and 17 are 3.7 miles apart on average.
        const trip = preTrip ? { pickup: 12, dropoff: 17 } : { distance: 3.7, duration: 18.5 };
        for (const at of ['2022-12-18', '2022-12-19']) {
          assertClose((await predictTrip(saved, { ...trip, at })).prediction, toyFare(3.7, at), 0.75, at);
        }
      }
    }));

  it('gives the pre-trip fare to trips with no distance or duration', async () => {
    const data = writeTrips(without(toyTrips(600, '2023-03-01', 28), 'trip_distance', 'tpep_dropoff_datetime'));
    await withWorkspace({ data }, async (workspace) => {
      const trained = await trainModels(workspace);
      assert.deepEqual(
        trained.map(({ model }) => model.target.id),
        ['fare-pre-trip'],
      );
      const quote = await predictTrip(await loadModels({ out: workspace.dir, preTrip: true }), {
        pickup: 12,
        dropoff: 17,
      });
      assertClose(quote.prediction, toyFare(3.7, '2023'), 1.5);
      assert.deepEqual([quote.minutes, quote.persona], [null, null]);
      await assert.rejects(trainModels(workspace, { target: 'duration' }), /needs duration_min/);
    });
  });

  it('keeps what it learnt of fares from trips with no duration', async () => {
    const data = writeTrips(without(toyTrips(300, '2023-03-01', 28), 'tpep_dropoff_datetime'));
    await withWorkspace({ data }, async (workspace) => {
      await trainModels(workspace);
      const { prediction } = await predictTrip(await loadModels({ out: workspace.dir }), { distance: 5 });
      assertClose(prediction, toyFare(5, '2023'), 1);
    });
  });

  it('works on a hundred trips with no zones, and says when there are too few', async () => {
    const trips = without(toyTrips(100, '2023-03-01', 2), 'PULocationID', 'DOLocationID');
    await withWorkspace({ data: writeTrips(trips) }, async (workspace) => {
      await trainModels(workspace);
      const { prediction } = await predictTrip(await loadModels({ out: workspace.dir }), { distance: 3, duration: 15 });
      assertClose(prediction, toyFare(3, '2023'), 1.5);
      await assert.rejects(trainModels(workspace, { preTrip: true }), /needs pickup_zone_id and dropoff_zone_id/);
    });
    await withWorkspace({ data: writeTrips(trips.slice(0, 10)) }, (workspace) =>
      assert.rejects(
        trainModels(workspace),
        (error) => error instanceof LacksData && /only 10 trips/.test(error.problem),
      ),
    );
  });

  it('writes its metrics as JSON', () => {
    const metrics = JSON.parse(readFileSync(join(out, 'results', 'fare-metrics.json'), 'utf8')) as { models: object };
    assert.deepEqual(Object.keys(metrics.models), ['baseline', 'tariff', 'linear', 'forest', 'gbt']);
  });
});
