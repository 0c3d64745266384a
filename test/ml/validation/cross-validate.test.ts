import assert from 'node:assert/strict';
import fc from 'fast-check';
import { randomNormal, seededRandom } from '#lib/core/random.js';
import { classificationMetrics, crossValidate, fitElasticNet, gridSearch } from '#lib/ml/index.js';
import { predictLinear, splitRows, type Dataset, type Learner } from '#lib/ml/index.js';
import { assertAlike } from '../../support/assert.js';
import { needPython } from '../../support/needs.js';
import { runPython } from '../../support/python.js';

const datasetOf = (...columns: Float32Array[]): Dataset => ({
  rows: columns[0].length,
  features: columns.map((_, at) => ({ name: `x${at}`, kind: 'numeric' })),
  columns,
});
const upTo = (length: number) => Float32Array.from({ length }, (_, row) => row);
const always = (value: number) => (data: Dataset) => new Float64Array(data.rows).fill(value);

describe('splitRows', () => {
  it('deals each row, with its target, to one side, by the seed alone', () => {
    const property = fc.property(fc.integer({ min: 5, max: 200 }), fc.nat(), (rows, seed) => {
      const split = () => splitRows(datasetOf(upTo(rows)), upTo(rows), { seed });
      const { train, test } = split();
      assert.equal(test.data.rows, Math.ceil(rows / 5));
      assert.deepEqual(Float32Array.of(...train.target, ...test.target).sort(), upTo(rows));
      for (const { data, target } of [train, test]) assert.deepEqual(data.columns[0], target);
      assert.deepEqual(split().test.target, test.target);
    });
    fc.assert(property, { seed: 42, numRuns: 30 });
  });

  it('holds out the last rows only when told not to shuffle', () => {
    const heldOut = (shuffle?: boolean) => splitRows(datasetOf(upTo(100)), upTo(100), { test: 0.07, shuffle }).test;
    assert.deepEqual([...heldOut(false).target], [93, 94, 95, 96, 97, 98, 99]);
    assert.notDeepEqual(heldOut().target, heldOut(false).target);
  });
});

describe('cross-validation', () => {
  it('predicts each row once, in its place, by a model that learnt from all other folds and not from it', async () => {
    const sizes = fc.tuple(fc.integer({ min: 7, max: 60 }), fc.integer({ min: 2, max: 7 }), fc.nat());
    const property = fc.asyncProperty(sizes, async ([rows, folds, seed]) => {
      const learner: Learner = (train, target) => (test) => {
        assert.deepEqual(train.columns[0], target);
        assert.deepEqual(Float32Array.of(...target, ...test.columns[0]).sort(), upTo(rows));
        return test.columns[0];
      };
      const result = await crossValidate(datasetOf(upTo(rows)), upTo(rows), learner, { folds, seed });
      assert.deepEqual([...result.predictions], [...upTo(rows)]);
      assert.equal(result.folds.length, folds);
    });
    await fc.assert(property, { seed: 42, numRuns: 30 });
  });

  it('tries every combination, and takes the most of accuracy and the least of a loss', async () => {
    const outcomes = upTo(20).map((row) => Number(row % 4 > 0));
    const search = (by?: 'brier') =>
      gridSearch(
        datasetOf(outcomes),
        outcomes,
        { base: [0.25, 0.5], more: [0.125, 0.25] },
        (_data, _target, { base, more }) => always(base + more),
        { metrics: classificationMetrics, by },
      );
    const { grid, best } = await search();
    assert.deepEqual(
      grid.map(({ scores }) => scores.accuracy),
      [0.25, 0.25, 0.75, 0.75],
    );
    assert.deepEqual(best.setting, { base: 0.5, more: 0.125 });
    assert.deepEqual((await search('brier')).best.setting, { base: 0.5, more: 0.25 });
  });

  it('gives the scores, the choice and the predictions of scikit-learn', async function () {
    const python = needPython(this, 'sklearn');
    const random = seededRandom(7);
    const draw = () => upTo(60).map(() => randomNormal(random));
    const data = datasetOf(...Array.from({ length: 12 }, draw));
    const target = draw().map((noise, row) => 2 * data.columns[0][row] + noise);
    const outcomes = target.map((value) => Number(value > 0));
    const chances = Array.from(data.columns[0], (value) => Math.round(10 / (1 + Math.exp(-4 * value))) / 10);
    const lambdas = [0.001, 0.2, 1];
    const lasso: Learner<{ lambda: number }> = async (rows, values, { lambda }) => {
      const model = await fitElasticNet(rows, values, { lambda, alpha: 1, tolerance: 1e-14 });
      return (others) => predictLinear(model, others);
    };
    const options = { folds: 4, shuffle: false };
    const { grid, best } = await gridSearch(data, target, { lambda: lambdas }, lasso, options);
    const chosen = await crossValidate(data, target, (rows, values) => lasso(rows, values, best.setting), options);
    const ours = {
      grid: grid.map(({ scores }) => scores),
      best: best.setting.lambda,
      predictions: [...chosen.predictions],
      classification: classificationMetrics(outcomes, chances),
    };
    const input = { columns: data.columns, target, outcomes, chances, lambdas };
    assertAlike(ours, runPython(python, 'validation.py', input), 1e-5);
  });
});
