import assert from 'node:assert/strict';
import fc from 'fast-check';
import { numericEdges } from '#lib/ml/trees/bin-edges.js';
import { binDataset } from '#lib/ml/trees/binning.js';
import { datasetOf } from '../../support/trees.js';

describe('binning', () => {
  it('gives few values a bin each, and missing ones bin 0', async () => {
    const { columns } = await binDataset(datasetOf({ x: [3, 1, NaN, 2, 1, -Infinity, Infinity] }));
    assert.deepEqual(columns[0].labels.slice(0, -1), [1.5, 2.5]);
    assert.deepEqual([...columns[0].bins], [3, 1, 0, 2, 1, 1, 3]);
  });

  it('puts every value between its bin’s edges, within the limit on bins', async () => {
    const values = fc.array(fc.oneof(fc.float({ noDefaultInfinity: true }), fc.nat(5)), {
      maxLength: 600,
      size: 'max',
    });
    const property = fc.asyncProperty(values, fc.integer({ min: 2, max: 400 }), async (x, maxBins) => {
      const [{ labels, bins }] = (await binDataset(datasetOf({ x }), { maxBins })).columns;
      assert.ok(labels.length <= maxBins);
      const expected = x.map((value) => labels.findIndex((edge) => value <= edge) + 1);
      assert.deepEqual([...bins], expected);
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it('cuts the tails finer than the middle, and spends its bins beside a frequent value', () => {
    const sample = Float32Array.from({ length: 100_000 }, (_, at) => (at < 50_000 ? 0 : at));
    const edges = numericEdges(sample, 255);
    assert.ok(edges.length >= 250, `${edges.length} edges`);
    assert.equal(edges[0], 25_000);
    assert.ok(100_000 - edges[edges.length - 1] < (edges[2] - edges[1]) / 20);
  });

  it('keeps 265 categories apart, and takes codes that it can’t hold for missing', async () => {
    const zones = Array.from({ length: 265 }, (_, at) => at + 1);
    const { columns } = await binDataset(datasetOf({ code: [...zones, NaN, -1, 70_000] }));
    assert.deepEqual([...columns[0].bins], [...zones, 0, 0, 0]);
  });

  it('keeps the most frequent of too many categories', async () => {
    const code = [...Array.from({ length: 2000 }, (_, at) => at), 1999];
    const [{ labels }] = (await binDataset(datasetOf({ code }))).columns;
    assert.deepEqual([labels.length, labels.at(-1)], [1023, 1999]);
  });

  it('chooses bins from the training rows alone', async () => {
    const data = datasetOf({ x: [1, 2, 50, 60], code: [4, 5, 5, 6] });
    const { columns } = await binDataset(data, { train: { start: 0, end: 2 } });
    assert.deepEqual([...columns[0].bins, ...columns[1].bins], [1, 2, 2, 2, 1, 2, 2, 0]);
  });

  it('bins more rows than one slab holds', async () => {
    const x = Float32Array.from({ length: 300_001 }, (_, row) => row % 7);
    const [{ bins }] = (await binDataset(datasetOf({ x }))).columns;
    assert.ok(x.every((value, row) => bins[row] === value + 1));
  });
});
