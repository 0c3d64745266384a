import assert from 'node:assert/strict';
import type { ProgressEvent } from '#lib/core/progress.js';
import { openWorkspace } from '#lib/lake/open-workspace.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { explainModel, explainTrip, compareWithLime } from '#lib/models/explain/fare-models.js';
import { predictWith } from '#lib/models/predictor.js';
import { describeTrip } from '#lib/models/serving/describe-own.js';
import { trainModels } from '#lib/models/training/train.js';
import { featuresOf, type TripModel } from '#lib/models/trip-model.js';
import { assertClose } from '../../support/assert.js';
import { toyTrips, writeTrips } from '../../support/models.js';
import { scratchFolder } from '../../support/paths.js';

describe('explanations of the fare model', () => {
  const trip = { distance: 5, duration: 25, passengers: 2, pickup: 12, dropoff: 19 };
  const events: ProgressEvent[] = [];
  let workspace: Workspace;
  let model: TripModel;
  let prediction: number;

  before(async () => {
    const data = writeTrips(toyTrips(2000, '2023-03-20', 28));
    workspace = await openWorkspace({ out: scratchFolder(), data, onProgress: (event) => events.push(event) });
    [{ model }] = await trainModels(workspace);
    [prediction] = await predictWith(model.predictors.gbt, featuresOf(model, (await describeTrip(model, trip)).trips));
  });
  after(() => workspace.close());

  it('credits the length of the trip in every model, and fits nothing again', async () => {
    events.length = 0;
    const { models, trips } = await explainModel(workspace, { sampleRows: 200 });
    assert.equal(trips, 200);
    for (const { importance } of Object.values(models)) {
      assert.ok(['tariff', 'distance_miles'].includes(importance[0].feature));
      // In this city passengers ride free.
      assert.ok(importance.some(({ label, meanAbs }) => label === 'Passengers' && meanAbs < 0.05));
    }
    assert.ok(events.length > 0 && events.every(({ message }) => !message.startsWith('Fitting')));
  });

  it('reaches the model’s own prediction in a waterfall', async () => {
    const waterfall = await explainTrip(workspace, trip);
    assertClose(waterfall.prediction, prediction, 1e-9);
    assert.equal(waterfall.trip, '5.0 miles, 25.0 minutes, 2 passengers, from Zone 12 to Zone 19');
  });

  it('explains a flat fare as it is charged, not as the trees would price it', async () => {
    const toJfk = { ...trip, pickup: 161, dropoff: 132 };
    const { prediction: explained, base, inputs } = await compareWithLime(workspace, toJfk, { samples: 200, seeds: 2 });
    assert.equal(explained, 70);
    assertClose(
      inputs.reduce((sum, { shapley }) => sum + shapley, base),
      70,
      1e-9,
    );
  });

  it('looks through the tariff estimate to the distance, with LIME and SHAP alike', async () => {
    const { base, inputs, ...found } = await compareWithLime(workspace, trip, { samples: 1000, seeds: 3 });
    assertClose(found.prediction, prediction, 1e-9);
    assertClose(
      inputs.reduce((sum, { shapley }) => sum + shapley, base),
      prediction,
      1e-9,
    );
    assert.equal(inputs[0].label, 'Distance');
    assert.match(inputs[0].condition, /^over [\d.]+ miles$/);
    assert.ok(inputs.every(({ weight, label }) => weight <= inputs[0].weight && label !== 'Tariff estimate'));
  });
});
