import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { exportLightGbm } from '#lib/models/serving/export.js';
import { predictFile } from '#lib/models/serving/predict-file.js';
import { loadModels } from '#lib/models/serving/saved-models.js';
import { modelFile, TARGETS } from '#lib/models/targets.js';
import { datasetOf, treeShap } from '#lib/shap-ts/index.js';
import { assertAllClose } from '../support/assert.js';
import { toyTrips, trainedSample, writeTrips } from '../support/models.js';
import { needPython } from '../support/needs.js';
import { scratchFolder } from '../support/paths.js';
import { runPython } from '../support/python.js';

interface Answer {
  rows: number;
  gap: number;
  missed: number;
  values: number[][];
  trees: number;
}

describe('export', () => {
  it('replaces an earlier export, and no other file', async () => {
    const saved = await loadModels({ out: (await trainedSample()).out });
    const save = join(scratchFolder(), 'fare.txt');
    assert.deepEqual(await exportLightGbm(saved, { save }), await exportLightGbm(saved, { save }));
    writeFileSync(save, 'tree\nfeature_names=height weight\n');
    await assert.rejects(exportLightGbm(saved, { save }), /overwrites only its own/);
    assert.match(readFileSync(save, 'utf8'), /height/);
  });

  it("gives LightGBM, by the docs' recipe, the predictions of every target", async function () {
    const python = needPython(this, 'lightgbm', 'pandas', 'pyarrow');
    const { out, files } = await trainedSample();
    // Three tariffs, beside the sample's null codes, flat fares and dirt.
    const toys = toyTrips(200, '2012-01-01', 4400);
    // Every rate, and ever longer and faster trips, until the tariff has the last word.
    const odd = toys.map((trip, at) => ({
      ...trip,
      RatecodeID: 1 + (at % 5),
      trip_distance: Number(trip.trip_distance) * (1 + at / 20),
    }));
    const flat = { ...toys[0], PULocationID: 230, DOLocationID: 132 };
    const data = [files[0], files[12], writeTrips([...toys, ...odd, flat])];
    const jobs = [];
    for (const id of ['fare', 'fare-pre-trip', 'duration', 'total', 'tip', 'tip-for-hire'] as const) {
      const { name: target, preTrip, services } = TARGETS[id];
      const loaded = await loadModels({ out, target, preTrip });
      const saved = { ...loaded, models: loaded.models.map((model) => ({ ...model, best: 'gbt' as const })) };
      const folder = scratchFolder();
      const exported = await exportLightGbm(saved, { save: join(folder, 'model.txt'), service: services[0] });
      assert.equal(/tariff's rules/.test(exported.warnings.join()), target === 'fare' || target === 'total');
      const { file } = await predictFile(saved, { out, data, save: join(folder, 'priced.parquet') });
      jobs.push({ id, files: exported.files, priced: file, services, model: join(out, modelFile({ id })) });
    }

    const [fare] = (await loadModels({ out })).models;
    const { gbt } = fare.predictors;
    assert.ok(gbt.kind === 'trees' && gbt.offset);
    const { feature: estimate, mean } = gbt.offset;
    const some = datasetOf(
      fare.features,
      [3.3, 15.08, 70, 400].map((size) => fare.features.map(({ name }) => (name === estimate ? size : 1))),
    );
    const request = [{ ...jobs[0], estimate, columns: some.columns }, ...jobs.slice(1)];
    const answers = runPython(python, 'export_recipe.py', request) as Answer[];

    const { base, contributions } = await treeShap(gbt.trees, some);
    const expected = contributions.map((values, at) =>
      [...values].map((value, row) => value + (fare.features[at].name === estimate ? some.columns[at][row] - mean : 0)),
    );
    // The steps' own covers move the mean by some millionths.
    assertAllClose(answers[0].values.flat(), [...expected.flat(), ...expected[0].map(() => base + mean)], 1e-3);
    assert.ok(answers[0].missed < 0.001, `pred_contrib misses ${answers[0].missed} of the estimate`);
    assert.equal(answers[0].trees, gbt.trees.trees.length + 1);
    for (const [at, { rows, gap }] of answers.entries()) {
      // Both add the same float64 leaves, in another order. A trip sent down another branch would be off by far more.
      assert.ok(rows > 200 && gap < 1e-9, `${jobs[at].id}: ${gap} over ${rows} rows`);
    }
  });
});
