import assert from 'node:assert/strict';
import { seededRandom } from '#lib/core/random.js';
import { datasetOf, lime, rowByRow, type Feature } from '#lib/shap-ts/index.js';
import { assertAllClose, assertClose } from '../support/assert.js';
import { needPython } from '../support/needs.js';
import { runPython } from '../support/python.js';

const features: Feature[] = [
  ...['a', 'b', 'c'].map((name) => ({ name, kind: 'numeric' as const })),
  { name: 'zone', kind: 'category' },
];
const random = seededRandom(3);
// Zone 8 is what zone 264 would become in a byte.
const ZONES = [8, 132, 264];
const background = datasetOf(
  features,
  Array.from({ length: 1500 }, (_, row) => [random(), random(), random(), ZONES[row % 3]]),
);
const smooth = rowByRow(([a, b, c, zone]) => 8 * a - 5 * b + 3 * a * c + (zone === 264 ? 10 : 0));
const box = { predict: smooth, background };
const ROW = [0.95, 0.9, 0.9, 264];

describe('lime', () => {
  it('recovers a model that is linear in its conditions', async () => {
    const counted = datasetOf(
      features,
      [1, 2, 3, 4, 5].map((a) => [a, a % 2 ? NaN : 1, a, ZONES[a % 3]]),
    );
    const predict = rowByRow(([a, b, , zone]) => 1 + (a > 4 ? 7 : 0) + (b ? 0 : 2) + (zone === 264 ? -3 : 0));
    const found = await lime({ predict, background: counted }, [9, NaN, 3, 264], { ridge: 0 });
    assert.deepEqual(
      found.weights.map(({ condition }) => condition),
      [
        { kind: 'range', above: 4, upTo: null },
        { kind: 'missing' },
        { kind: 'range', above: 2, upTo: 3 },
        { kind: 'category', code: 264 },
      ],
    );
    const figures = [found.intercept, found.localPrediction, found.prediction, found.r2];
    assertAllClose([...found.weights.map(({ weight }) => weight), ...figures], [7, 2, 0, -3, 1, 7, 7, 1], 1e-7);
  });

  it('shows the model only categories that exist', async () => {
    const seen = new Set<number>();
    await lime({ background, predict: rowByRow((row) => seen.add(row[3]).size) }, ROW);
    assert.deepEqual(seen, new Set(ZONES));
  });

  it('is seeded on each call, and measures its spread over seeds', async () => {
    const first = async (options: object) => (await lime(box, ROW, { samples: 300, ...options })).weights[0];
    const [one, again, two, both] = await Promise.all([{}, {}, { seed: 43 }, { repeats: 2 }].map(first));
    assert.deepEqual(one, again);
    assert.equal(one.spread, null);
    assert.notEqual(one.weight, two.weight);
    assertClose(both.weight, (one.weight + two.weight) / 2, 1e-12);
    assertClose(both.spread ?? NaN, Math.abs(one.weight - two.weight) / Math.SQRT2, 1e-12);
  });

  it('gives no weight to anything in a constant model', async () => {
    const { weights, r2, localPrediction } = await lime({ background, predict: rowByRow(() => 70.1) }, ROW);
    assertAllClose([...weights.map(({ weight }) => weight), r2, localPrediction], [0, 0, 0, 0, 1, 70.1], 0);
  });

  it('refuses bad settings, and stops when asked', async () => {
    await assert.rejects(lime(box, ROW, { kernelWidth: 0 }), /setting kernelWidth can't be/);
    await assert.rejects(lime(box, ROW, { repeats: 0 }), /repeats can't be 0\. Give a whole number from 1/);
    await assert.rejects(lime(box, ROW, { signal: AbortSignal.abort() }), { name: 'AbortError' });
  });

  it('ranks and signs the features as the lime package does', async function () {
    const rows = [ROW, [0.05, 0.1, 0.1, 8]];
    const job = { columns: background.columns, rows };
    const peer = runPython(needPython(this, 'lime'), 'lime_weights.py', job) as { weights: number[]; r2: number }[];
    const ranking = (weights: number[]) => [0, 1, 2, 3].sort((a, b) => Math.abs(weights[b]) - Math.abs(weights[a]));
    for (const [at, row] of rows.entries()) {
      const found = await lime(box, row, { repeats: 5 });
      const weights = found.weights.map(({ weight }) => weight);
      assert.deepEqual(ranking(weights), ranking(peer[at].weights));
      assert.deepEqual(weights.map(Math.sign), peer[at].weights.map(Math.sign));
      // The two draw different samples. One fit's weights vary by up to 0.13 and its R² by 0.01; this allows three times that.
      assertAllClose(weights, peer[at].weights, 0.4);
      assertClose(found.r2, peer[at].r2, 0.03);
    }
  });
});
