import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import * as ml from '#lib/ml/index.js';
import * as shap from '#lib/shap-ts/index.js';
import { assertAlike } from '../support/assert.js';
import { launchBrowser, visit } from '../support/browser.js';
import { LIGHTGBM_TEXT, xgboostJson } from '../support/model-files.js';
import { ROOT, scratchFolder } from '../support/paths.js';

/** Runs on each side from its text, so it names nothing outside itself. */
const PROGRAM = `async ({ ml, shap }) => {
  const features = [{ name: 'x', kind: 'numeric' }, { name: 'code', kind: 'category' }];
  const rows = Array.from({ length: 600 }, (_, at) => [at % 11 ? (at * 37) % 101 : NaN, at % 7]);
  const data = shap.datasetOf(features, rows);
  const target = rows.map(([x, code]) => (x || 0) * (code % 3));
  const { model } = await ml.fitBoosted(await ml.binDataset(data), target, { trees: 5 });
  const linear = await ml.fitElasticNet(data, target, { lambda: 0.1, alpha: 0.5 });
  const box = { background: data, predict: (others) => ml.predictTrees(model, others) };
  const few = ml.sliceRows(data, 0, 40);
  // These bins outgrow the memory that a job starts with.
  const long = { rows: 5e5, features: [features[1]], columns: [new Float32Array(5e5).map((_, at) => at % 5)] };
  const results = {
    model,
    long: await ml.fitBoosted(await ml.binDataset(long), long.columns[0], { trees: 1 }),
    together: await Promise.all([ml.predictTrees(model, few), shap.treeShap(model, few)]),
    linear: [ml.predictLinear(linear, few), shap.linearShap(linear, rows[1])],
    sampled: await shap.sampledShap(box, rows[1], { samples: 50 }),
    lime: await shap.lime(box, rows[1], { samples: 200 }),
    means: (await ml.kMeans({ rows: 600, columns: [target] }, { k: 3 })).centroids,
    imported: await Promise.all(
      [ml.fromLightGbm(${JSON.stringify(LIGHTGBM_TEXT)}), ml.fromXgboost(${JSON.stringify(xgboostJson())})].map((read) =>
        shap.treeShap(read, shap.datasetOf(read.features, [[2.15, 1], [NaN, NaN]]))),
    ),
    refusal: await shap.treeShap(model, [1, 'a']).catch((error) => error.name + error.message),
  };
  return JSON.stringify(results, (_, value) => (ArrayBuffer.isView(value) ? Array.from(value) : value));
}`;

describe('taxilab/ml and taxilab/shap-ts in a browser', () => {
  let script: string;
  let expected: unknown;
  before(async () => {
    const contents = `import * as ml from 'taxilab/ml'; import * as shap from 'taxilab/shap-ts';
      globalThis.answer = (${PROGRAM})({ ml, shap });`;
    const stdin = { contents, resolveDir: ROOT };
    const { outputFiles, warnings } = await build({
      stdin,
      bundle: true,
      minify: true,
      write: false,
      logLevel: 'error',
    });
    assert.deepEqual(warnings, []);
    script = outputFiles[0].text;
    expected = JSON.parse(
      await (runInNewContext(`(${PROGRAM})(entries)`, { entries: { ml, shap } }) as Promise<string>),
    );
  });

  it('bundle with no shim, and give Node’s results with nothing but the language', async () => {
    assert.ok(script.length < 250_000, `${script.length} bytes`);
    const answer = runInNewContext(`delete globalThis.SharedArrayBuffer; ${script}; answer`) as Promise<string>;
    assert.deepEqual(JSON.parse(await answer), expected);
  });

  it('work in Chromium from a local file', async function () {
    const browser = await launchBrowser(this);
    const folder = scratchFolder();
    try {
      writeFileSync(join(folder, 'page.html'), `<!doctype html><meta charset="utf-8"><script>${script}</script>`);
      const { page, problems } = await visit(browser, join(folder, 'page.html'));
      // Engines may round exp and cos differently.
      assertAlike(JSON.parse(await page.evaluate<string>('answer')), expected, 1e-9);
      assert.equal(await page.evaluate('typeof SharedArrayBuffer'), 'undefined');
      assert.deepEqual(problems, []);
    } finally {
      await browser.close();
    }
  });
});
