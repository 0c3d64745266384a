import assert from 'node:assert/strict';
import fc from 'fast-check';
import { datasetOf, rowByRow, sampledShap } from '#lib/shap-ts/index.js';
import { assertAllClose, assertClose } from '../support/assert.js';
import { exactShapley } from './black-box-shapley.js';

const features = ['a', 'b', 'c', 'd'].map((name) => ({ name, kind: 'numeric' as const }));
const background = datasetOf(features, [
  [0, 1, 2, 3],
  [4, 0, 1, 1],
  [2, 2, 0, 5],
  [1, 3, 3, 0],
]);
const tangled = ([a, b, c]: number[]) => a * b * c + Math.max(a, c);
const box = { predict: rowByRow(tangled), background };

describe('sampledShap', () => {
  it('is exact for a model of pairwise interactions, and adds up for any', async () => {
    const four = fc.array(fc.integer({ min: -5, max: 5 }), { minLength: 4, maxLength: 4 });
    const property = fc.asyncProperty(four, four, fc.nat(), async (row, k, seed) => {
      const paired = ([a, b, c, d]: number[]) => k[0] * a * b + k[1] * b * d + k[2] * c ** 2 + k[3];
      // An order and its reverse share each pair's effect evenly, and eight samples use each background row twice.
      const found = await sampledShap({ predict: rowByRow(paired), background }, row, { samples: 8, seed });
      assertAllClose(found.contributions, exactShapley(paired, background, row), 1e-10);
      const { base, contributions } = await sampledShap(box, row, { samples: 3, seed });
      assertClose(
        contributions.reduce((sum, value) => sum + value, base),
        tangled(row),
        1e-10,
      );
    });
    await fc.assert(property, { seed: 42, numRuns: 30 });
  });

  it('comes within its standard errors of brute force, over several batches', async () => {
    const row = [5, 4, 6, 2];
    const { contributions, standardErrors } = await sampledShap(box, row, { samples: 22_000 });
    exactShapley(tangled, background, row).forEach((exact, at) => {
      // Three standard errors hold 99.7% of estimates. For the unused feature both the error and the value are zero.
      assertClose(contributions[at], exact, 3 * standardErrors[at]);
      assert.ok(standardErrors[at] <= 0.01 * Math.abs(exact));
    });
  });

  it('is seeded on each call', async () => {
    const run = (seed?: number) => sampledShap(box, [5, 4, 6, 2], { samples: 10, seed });
    assert.deepEqual(await run(), await run());
    assert.notDeepEqual(await run(), await run(1));
  });

  it('names what is wrong with a row, a background or a model', async () => {
    const row = [1, 2, 3, 4];
    await assert.rejects(sampledShap(box, [1]), /needs 4 values/);
    await assert.rejects(sampledShap(box, row, { samples: 1 }), /samples can't be 1\. Give a whole number from 2/);
    await assert.rejects(sampledShap({ ...box, background: datasetOf(features, []) }, row), /at least one row/);
    await assert.rejects(sampledShap({ background, predict: () => [1] }, row), /gave 1 predictions/);
    await assert.rejects(sampledShap({ background, predict: rowByRow(() => NaN) }, row), /gave NaN for the row/);
  });
});
