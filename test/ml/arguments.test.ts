// Calls the entries as a program without types may.
import assert from 'node:assert/strict';
import { InputError } from '#lib/core/errors.js';
import * as ml from '#lib/ml/index.js';
import * as shap from '#lib/shap-ts/index.js';
import { xgboostJson } from '../support/model-files.js';

const entries = { ...ml, ...shap } as Record<string, (...args: unknown[]) => unknown>;
const call = async (name: string, ...args: unknown[]) => await entries[name](...args);
const refusal = (message: RegExp) => (error: unknown) => {
  assert.ok(error instanceof InputError, String(error));
  assert.match(error.message, message);
  return true;
};

describe('the arguments of taxilab/ml and taxilab/shap-ts', () => {
  const features: ml.Feature[] = [{ name: 'x', kind: 'numeric' }];
  const target = Float32Array.from({ length: 40 }, (_, row) => Number(row % 5 > 1));
  const data = { rows: 40, features, columns: [target.map((_, row) => row % 5)] };
  const predict = (rows: ml.Dataset) => rows.columns[0];
  const learner = () => predict;
  const box = { predict, background: data };
  const penalty = { lambda: 0.1, alpha: 0 };
  let sound: Record<string, unknown[]>;

  before(async () => {
    const bins = await ml.binDataset(data);
    const { model } = await ml.fitBoosted(bins, target, { trees: 2, minLeafRows: 2 });
    const linear = await ml.fitElasticNet(data, target, penalty);
    const means = await ml.kMeans(data, { k: 2 });
    sound = {
      kMeans: [data, { k: 2 }],
      bisectingKMeans: [data, { k: 2 }],
      gaussianMixture: [data, means, {}],
      mixtureMemberships: [data, await ml.gaussianMixture(data, means), {}],
      labelPoints: [data, means, {}],
      fitElasticNet: [data, target, penalty],
      fitLogistic: [data, target, penalty],
      predictLinear: [linear, data],
      binDataset: [data, {}],
      fitBoosted: [bins, target, {}],
      fitForest: [bins, target, {}],
      predictTrees: [model, data, {}],
      predictRow: [model, [1]],
      firstTrees: [model, 1],
      toLightGbm: [model, {}],
      fromLightGbm: [ml.toLightGbm(model)],
      fromXgboost: [xgboostJson(), {}],
      sliceRows: [data, 1, 3],
      splitRows: [data, target, {}],
      crossValidate: [data, target, learner, {}],
      gridSearch: [data, target, { a: [1] }, learner, {}],
      regressionMetrics: [target, target],
      classificationMetrics: [target, target],
      datasetOf: [features, [[1]]],
      rowByRow: [() => 1],
      lime: [box, [1], { samples: 20 }],
      sampledShap: [box, [1], { samples: 20 }],
      linearShap: [linear, [1]],
      treeShap: [model, data, {}],
    };
  });

  it('are refused with an InputError, whichever is of a wrong type', async () => {
    assert.deepEqual(Object.keys(sound).sort(), Object.keys(entries).sort());
    for (const [name, args] of Object.entries(sound)) {
      await call(name, ...args);
      for (const at of args.keys()) {
        for (const wrong of [null, 'text', -1.5, true, [{}], { nonsense: 1 }]) {
          await assert.rejects(
            call(name, ...args.with(at, wrong)),
            refusal(new RegExp(`${name}|save_model`)),
            `${name} ${at}`,
          );
        }
      }
    }
  });

  it('are named, with the remedy', async () => {
    const [bins] = sound.fitBoosted;
    const [linear] = sound.predictLinear;
    const cases: [RegExp, string, ...unknown[]][] = [
      [/no option "max_depth". Did you mean maxDepth\?/, 'fitBoosted', bins, target, { max_depth: 3 }],
      [/trees can't be '5'. Give a number/, 'fitForest', bins, target, { trees: '5' }],
      [/data can't be .* Give the result of binDataset/, 'fitBoosted', data, target],
      [/data is a promise. Await it/, 'fitBoosted', Promise.resolve(bins), target],
      [/target needs 40 values, but has 1/, 'fitBoosted', bins, [1]],
      [/kMeans needs k/, 'kMeans', data, {}],
      [/points.columns\[0\]\[1\] can't be '2'/, 'kMeans', { rows: 2, columns: [[1, '2']] }, { k: 1 }],
      [/alpha can't be 2/, 'fitLogistic', data, target, { lambda: 0, alpha: 2 }],
      [/reads x, but the rows have y/, 'predictLinear', linear, { ...data, features: [{ ...features[0], name: 'y' }] }],
      [/result of learner can't be 3/, 'crossValidate', data, target, () => 3],
      [/predictions can't be 3/, 'crossValidate', data, target, () => () => 3],
      [/no metric "rsme". Did you mean rmse/, 'gridSearch', data, target, { a: [1] }, learner, { by: 'rsme' }],
      [/gave 0 predictions .* rowByRow/, 'lime', { ...box, predict: () => 1 }, [1]],
    ];
    for (const [message, name, ...args] of cases) await assert.rejects(call(name, ...args), refusal(message));
  });

  it('may be plain lists with null for missing, and one object of options for kindred functions', async () => {
    const options = { trees: 2, learningRate: 0.5, maxBins: 8, threads: 1, signal: new AbortController().signal };
    const fitOn = async (column: unknown, values: unknown) =>
      call('fitForest', await call('binDataset', { ...data, columns: [column] }, options), values, options);
    const [column] = data.columns;
    assert.deepEqual(await fitOn([null, ...column.slice(1)], [...target]), await fitOn(column.with(0, NaN), target));
  });
});
