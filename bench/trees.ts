// What the cases on trees share. peers/trees.py is the other side.
import { existsSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { binDataset } from '#lib/ml/trees/binning.js';
import { fitBoosted } from '#lib/ml/trees/fit.js';
import { toLightGbm } from '#lib/ml/trees/lightgbm.js';
import type { TreeEnsemble } from '#lib/ml/trees/model.js';
import { predictTrees } from '#lib/ml/trees/predict.js';
import type { BoostingSettings } from '#lib/ml/trees/settings.js';
import { parseEnsemble } from '#lib/ml/trees/validate.js';
import { regressionMetrics } from '#lib/ml/validation/metrics.js';
import { timed, type Measurement, type Run } from './case.js';
import { readTrips } from './trips.js';

export const DEEP_BOOSTING = { trees: 50, maxDepth: 10, learningRate: 0.1, minLeafRows: 20 };

/** Times binning and fitting, and scores the model on the test trips. */
export async function measureFit(run: Run, fit: typeof fitBoosted, settings: BoostingSettings): Promise<Measurement> {
  const { threads } = run;
  const { data, fare } = await readTrips(run);
  const { result, time } = await timed(async () =>
    fit(await binDataset(data, { threads }), fare, { ...settings, threads }),
  );
  return { ...time, error: await testError(run, result.model) };
}

export async function testError(run: Run, model: TreeEnsemble): Promise<number> {
  const { data, fare } = await readTrips(run, 'test');
  return regressionMetrics(fare, await predictTrees(model, data, { threads: run.threads })).rmse;
}

/** Fits the deep model on all rows, once for the cases that use it. */
export async function prepareModel(run: Run): Promise<void> {
  if (existsSync(join(run.folder, 'taxilab.json'))) return;
  const { data, fare } = await readTrips({ ...run, rows: Infinity });
  const { model } = await fitBoosted(await binDataset(data), fare, DEEP_BOOSTING);
  await writeFile(join(run.folder, 'taxilab.txt'), toLightGbm(model));
  await writeFile(join(run.folder, 'taxilab.json'), JSON.stringify(model));
}

export async function preparedModel({ folder }: Run): Promise<TreeEnsemble> {
  const file = join(folder, 'taxilab.json');
  return parseEnsemble(JSON.parse(await readFile(file, 'utf8')), file);
}
