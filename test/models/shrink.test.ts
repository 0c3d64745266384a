import assert from 'node:assert/strict';
import type { TreeEnsemble } from '#lib/ml/trees/model.js';
import { shrunk } from '#lib/models/training/shrink.js';

describe('Shrinking trees', () => {
  const splits = { feature: [0, 0], test: [1, 2], missingLeft: [0, 0], left: [~0, ~1], right: [1, ~2] };
  const stump = { feature: [], test: [], missingLeft: [], left: [], right: [], value: [3], cover: [300] };
  const trees = [{ ...splits, value: [0, 2, 10], cover: [200, 50, 50] }, stump];
  const model: TreeEnsemble = { kind: 'boosted', link: 'identity', features: [], base: 0, trees };

  it('keeps of each step the share that its rows give', () => {
    // The root has 300 rows and a mean of 2, so keeps 3/4. The second split has 100 and a mean of 6, so keeps half.
    const second = 2 + (3 / 4) * (6 - 2);
    const [tree, single] = shrunk(model, 100).trees;
    assert.deepEqual(tree.value, [2 + (3 / 4) * (0 - 2), second + (2 - 6) / 2, second + (10 - 6) / 2]);
    assert.deepEqual(single, stump);
  });

  it('changes nothing at zero', () => {
    assert.deepEqual(shrunk(model, 0), model);
  });
});
