import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { exportLightGbm } from '#lib/models/serving/export.js';
import { predictFile } from '#lib/models/serving/predict-file.js';
import { loadModels } from '#lib/models/serving/saved-models.js';
import { modelFile, TARGETS } from '#lib/models/targets.js';
import { toyTrips, trainedSample, writeTrips } from '../support/models.js';
import { needPython } from '../support/needs.js';
import { scratchFolder } from '../support/paths.js';
import { runPython } from '../support/python.js';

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
    const data = [files[0], files[12], writeTrips(toyTrips(200, '2012-01-01', 4400))];
    const jobs = [];
    for (const id of ['fare', 'fare-pre-trip', 'duration', 'total', 'tip', 'tip-for-hire'] as const) {
      const { name: target, preTrip, services } = TARGETS[id];
      const loaded = await loadModels({ out, target, preTrip });
      const saved = { ...loaded, models: loaded.models.map((model) => ({ ...model, best: 'gbt' as const })) };
      const folder = scratchFolder();
      const exported = await exportLightGbm(saved, { save: join(folder, 'model.txt'), service: services[0] });
      // The tariff's last word on fares and totals is no part of an export, and has no say under another target's name.
      const models = saved.models.map((model) => ({ ...model, target: { ...model.target, name: 'tip' as const } }));
      const { file } = await predictFile({ ...saved, models }, { out, data, save: join(folder, 'priced.parquet') });
      jobs.push({ id, files: exported.files, priced: file, services, model: join(out, modelFile({ id })) });
    }
    const answers = runPython(python, 'export_recipe.py', jobs) as { rows: number; gap: number }[];
    for (const [at, { rows, gap }] of answers.entries()) {
      // Both add the same float64 leaves, in another order. A trip sent down another branch would be off by far more.
      assert.ok(rows > 200 && gap < 1e-9, `${jobs[at].id}: ${gap} over ${rows} rows`);
    }
  });
});
