import assert from 'node:assert/strict';
import { fromLightGbm, fromXgboost, predictRow, predictTrees, sliceRows, type TreeEnsemble } from '#lib/ml/index.js';
import { datasetOf, treeShap } from '#lib/shap-ts/index.js';
import { assertAlike } from '../../support/assert.js';
import { needPython } from '../../support/needs.js';
import { runPython } from '../../support/python.js';

const READERS = { lightgbm: fromLightGbm, xgboost: fromXgboost };
type Library = keyof typeof READERS;

interface Trained {
  library: Library;
  name: string;
  text: string;
  rows: (number | string | null)[][];
  predictions: number[];
  scores: number[];
  /** For each feature, and then the base. */
  values: number[][];
}

/** LightGBM works in doubles, and XGBoost in float32. */
const TOLERANCES = { lightgbm: 1e-9, xgboost: 2e-5 };

describe('imported models beside LightGBM and XGBoost', () => {
  let answer: { models: Trained[]; refused: [Library, string, string][] };
  before(function () {
    answer = runPython(needPython(this, 'lightgbm', 'xgboost', 'pandas'), 'imported.py', {}) as typeof answer;
  });

  for (const [library, read] of Object.entries(READERS)) {
    it(`give the predictions, scores and SHAP values of ${library}`, async () => {
      const models = answer.models.filter((trained) => trained.library === library);
      assert.ok(models.length > 20);
      for (const trained of models) {
        // Through JSON, as a model is stored.
        const model = JSON.parse(JSON.stringify(read(trained.text))) as TreeEnsemble;
        const same = (ours: Iterable<number>, theirs: number[], what: string) => {
          assertAlike([...ours], theirs, TOLERANCES[trained.library], `${trained.name}: ${what}`);
        };
        const rows = trained.rows.map((row) =>
          row.map((value, at) =>
            value === null ? NaN : (model.features[at].categories?.indexOf(value) ?? Number(value)),
          ),
        );
        const data = datasetOf(model.features, trained.rows);
        same(await predictTrees(model, data), trained.predictions, 'predictions');
        same(await predictTrees(model, sliceRows(data, 5, 50), { raw: true }), trained.scores.slice(5, 50), 'scores');
        same(
          rows.map((row) => predictRow(model, row)),
          trained.predictions,
          'single rows',
        );
        const { base, contributions } = await treeShap(model, data);
        [...contributions, rows.map(() => base)].forEach((values, at) => {
          same(values, trained.values[at], `SHAP values of feature ${at}`);
        });
      }
    });
  }

  it('are refused by the name of what isn’t supported', () => {
    for (const [library, name, text] of answer.refused) {
      assert.throws(() => READERS[library](text), new RegExp(`^InputError: .*${name}`), name);
    }
  });
});
