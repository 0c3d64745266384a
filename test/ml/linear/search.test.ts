import assert from 'node:assert/strict';
import { sliceRows } from '#lib/ml/dataset.js';
import { fitElasticNet } from '#lib/ml/linear/elastic-net.js';
import { predictLinear } from '#lib/ml/linear/linear-model.js';
import { fitLogistic } from '#lib/ml/linear/logistic.js';
import { searchElasticNet, searchLogistic } from '#lib/ml/linear/search.js';
import { assertAllClose, assertClose } from '../../support/assert.js';
import { mixedRows, oneFeature } from './examples.js';

describe('the search of a linear model’s penalty', () => {
  const { data, target, outcome } = mixedRows(400);

  it('picks the least held-out error, and refits it on all rows', async () => {
    // The two fits sum the rows in different orders and take different paths, so both must run to the end.
    const tolerance = 1e-18;
    const { grid, best, model } = await searchElasticNet(data, target, {
      lambdas: [0.01, 50],
      alphas: [0, 1],
      tolerance,
    });
    assert.equal(grid.length, 4);
    assert.equal(best.lambda, 0.01);
    const alone = await fitElasticNet(data, target, { ...best, tolerance });
    assertAllClose(predictLinear(model, data), predictLinear(alone, data), 1e-6);
  });

  it('learns nothing of a level that only the held-out fold has', async () => {
    // Each half is predicted by the other's mean, which is 4 away.
    const halves = oneFeature('category', [1, 1, 2, 2]);
    const { best } = await searchElasticNet(halves, Float32Array.of(1, 1, 5, 5), {
      lambdas: [0],
      alphas: [0],
      folds: 2,
    });
    assert.equal(best.loss, 16);
  });

  it('scores a logistic model as separate fits on each fold would', async () => {
    const setting = { lambda: 0.02, alpha: 0.5 };
    let loss = 0;
    for (const [learn, score] of [
      [0, 200],
      [200, 0],
    ]) {
      const model = await fitLogistic(sliceRows(data, learn, learn + 200), outcome.slice(learn, learn + 200), setting);
      predictLinear(model, sliceRows(data, score, score + 200)).forEach((chance, row) => {
        loss -= Math.log(outcome[score + row] ? chance : 1 - chance) / 400;
      });
    }
    const { best } = await searchLogistic(data, outcome, { lambdas: [0.02], alphas: [0.5], folds: 2 });
    // The folds of a search fill a missing number with one common mean, which the penalty feels slightly.
    assertClose(best.loss, loss, 1e-3);
  });

  it('refuses an empty grid, and more folds than rows', async () => {
    await assert.rejects(searchElasticNet(data, target, { lambdas: [], alphas: [0] }), /at least one lambda/);
    await assert.rejects(
      searchElasticNet(data, target, { lambdas: [0], alphas: [0], folds: 401 }),
      /setting folds can't be/,
    );
  });
});
