import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { InputError } from '#lib/core/errors.js';
import { MAX_MODEL_BYTES } from '#lib/models/model-file.js';
import { predictTrip } from '#lib/models/serving/predict-trip.js';
import { loadModels } from '#lib/models/serving/saved-models.js';
import { trainModels } from '#lib/models/training/train.js';
import type { TripModel } from '#lib/models/trip-model.js';
import { toyTrips, trainedSample, withWorkspace, writeTrips } from '../support/models.js';
import { scratchFolder } from '../support/paths.js';

describe('a model file', () => {
  const out = scratchFolder();
  const path = join(out, 'models', 'fare.json');
  let text: string;
  before(async () => {
    text = readFileSync(join((await trainedSample()).out, 'models', 'fare.json'), 'utf8');
    mkdirSync(join(out, 'models'));
  });

  const load = (content: string) => {
    writeFileSync(path, content);
    return loadModels({ out });
  };

  it('holds all that is needed, with no data beside it', async () => {
    const saved = await load(text);
    assert.deepEqual(saved.models, [JSON.parse(text)]);
    assert.ok((await predictTrip(saved, { distance: 2, duration: 10 })).prediction > 0);
  });

  it('is refused if it is newer, cut off, something else, or too large', async () => {
    await assert.rejects(load(JSON.stringify({ formatVersion: 3 })), /fare\.json is from a newer taxilab/);
    for (const content of [text.slice(0, 5000), '', 'null', '[]', text.replace('"id":"fare"', '"id":"total"')]) {
      await assert.rejects(load(content), /fare\.json is damaged.*taxilab train/);
    }
    truncateSync(path, MAX_MODEL_BYTES + 1);
    await assert.rejects(loadModels({ out }), /100\.0 MB at most/);
  });

  it('is refused or still gives a number, whichever part of it is spoilt', async () => {
    const steps = fc.array(fc.nat(), { minLength: 1, maxLength: 7 });
    const property = fc.asyncProperty(steps, fc.constantFrom(undefined, null, 'x', [], {}), async (choices, junk) => {
      const model = JSON.parse(text) as TripModel;
      let [holder, key] = [{ model } as Record<string, unknown>, 'model'];
      for (const choice of choices) {
        const inner = holder[key];
        if (typeof inner !== 'object' || inner === null || Object.keys(inner).length === 0) break;
        [holder, key] = [inner as Record<string, unknown>, Object.keys(inner)[choice % Object.keys(inner).length]];
      }
      holder[key] = junk;
      try {
        const { prediction } = await predictTrip(await load(JSON.stringify(model)), { distance: 2, duration: 10 });
        assert.ok(Number.isFinite(prediction));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    });
    await fc.assert(property, { seed: 42, numRuns: 100 });
  });

  it('says so when it is older than its data', async () => {
    const [first, second] = [100, 120].map((rows) => writeTrips(toyTrips(rows, '2023-03-01', 2)));
    const dir = scratchFolder();
    await withWorkspace({ out: dir, data: first }, trainModels);
    assert.deepEqual((await loadModels({ out: dir })).warnings, []);
    await withWorkspace({ out: dir, data: second }, () => Promise.resolve());
    assert.match((await loadModels({ out: dir })).warnings.join(), /older than the workspace's data/);
  });
});
