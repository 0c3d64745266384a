import assert from 'node:assert/strict';
import fc from 'fast-check';
import { rowOf, sliceRows } from '#lib/ml/dataset.js';
import { binDataset } from '#lib/ml/trees/binning.js';
import { fitBoosted } from '#lib/ml/trees/fit.js';
import type { Tree, TreeEnsemble } from '#lib/ml/trees/model.js';
import { predictRow } from '#lib/ml/trees/predict-row.js';
import { predictTrees } from '#lib/ml/trees/predict.js';
import { parseEnsemble } from '#lib/ml/trees/validate.js';
import { datasetOf, ensemblesWithRows, leafReached, mixedRows } from '../../support/trees.js';

describe('predicting with trees', () => {
  it('routes a batch and a single row by the stated rule, to the last bit', async () => {
    const property = fc.asyncProperty(ensemblesWithRows, async ({ model, data }) => {
      (await predictTrees(model, data)).forEach((prediction, at) => {
        const row = rowOf(data, at);
        const expected = model.trees.reduce((sum, tree) => sum + tree.value[leafReached(tree, row)], model.base);
        assert.deepEqual([prediction, predictRow(model, row)], [expected, expected]);
      });
    });
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it('gives probabilities for many slabs of rows, and nothing for none', async () => {
    const { data, target } = mixedRows(70_001);
    const isHigh = target.map((value) => Number(value > 7));
    const { model } = await fitBoosted(await binDataset(data), isHigh, { trees: 3, loss: 'logistic' });
    const predicted = await predictTrees(model, data, { threads: 1 });
    assert.ok(
      predicted.every((chance, row) => chance > 0 && chance < 1 && chance === predictRow(model, rowOf(data, row))),
    );
    assert.deepEqual(await predictTrees(model, data, { threads: 3 }), predicted);
    assert.equal((await predictTrees(model, sliceRows(data, 0, 0))).length, 0);
  });
});

describe('checking a stored ensemble', () => {
  const data = datasetOf({ x: [1], code: [2] });
  const tree: Tree = {
    feature: [0, 1],
    test: [1.5, [2]],
    missingLeft: [1, 0],
    left: [1, ~0],
    right: [~2, ~1],
    value: [10, 20, 30],
    cover: [1, 1, 1],
  };
  const model: TreeEnsemble = { kind: 'boosted', link: 'identity', features: data.features, base: 1, trees: [tree] };

  it('accepts a sound one', () => {
    assert.equal(predictRow(parseEnsemble(JSON.parse(JSON.stringify(model)), 'm.json'), [1, 2]), 11);
  });

  const faults: Record<string, object> = {
    'a cycle': { left: [1, 0] },
    'a split that is its own child': { left: [1, 1] },
    'a child that is shared': { right: [1, ~1] },
    'a split that doesn’t exist': { left: [2, ~0] },
    'a leaf that doesn’t exist': { right: [~3, ~1] },
    'an unknown feature': { feature: [2, 1] },
    'a threshold on a category': { test: [1.5, 2] },
    'a huge category': { test: [1.5, [1e9]] },
    'a value that is no number': { value: [10, null, 30] },
    'a short list': { cover: [1, 1] },
    'a negative cover': { cover: [1, -1, 1] },
  };
  for (const [name, change] of Object.entries(faults)) {
    it(`refuses ${name}, before a kernel sees it`, async () => {
      const damaged = { ...model, trees: [tree, { ...tree, ...change }] };
      assert.throws(() => parseEnsemble(damaged, 'm.json'), /InputError: The trees in m.json are damaged: tree 1 /);
      await assert.rejects(predictTrees(damaged, data), /InputError/);
    });
  }

  it('refuses a tree deeper than 255, and what is no model at all', () => {
    const chain = (splits: number) => {
      const list = (item: (at: number) => number, length = splits) => Array.from({ length }, (_, at) => item(at));
      const [zeros, ones] = [list(() => 0), list(() => 1, splits + 1)];
      const links = { left: list((at) => ~at), right: list((at) => (at + 1 < splits ? at + 1 : ~splits)) };
      return {
        ...model,
        trees: [{ ...links, feature: zeros, test: zeros, missingLeft: zeros, value: ones, cover: ones }],
      };
    };
    parseEnsemble(chain(255), 'm.json');
    assert.throws(() => parseEnsemble(chain(256), 'm.json'), /more than 255 splits deep/);
    for (const value of [null, 7, {}, { ...model, trees: [null] }]) {
      assert.throws(() => parseEnsemble(value, 'm.json'), /InputError/);
    }
  });

  it('refuses rows with other features', async () => {
    await assert.rejects(
      predictTrees(model, datasetOf({ code: [2], x: [1] })),
      /reads x, code, but the rows have code, x/,
    );
    assert.throws(() => predictRow(model, [1]), /takes 2 values, not 1/);
  });
});
