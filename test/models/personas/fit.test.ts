import assert from 'node:assert/strict';
import { LacksData } from '#lib/core/errors.js';
import { fitPersonas } from '#lib/models/personas/fit.js';
import { MEASURES } from '#lib/models/personas/model.js';
import { assertAllClose } from '../../support/assert.js';

function columnsOf(...trips: number[][]) {
  const [distance, fare, duration] = MEASURES.map((_, at) => Float32Array.from(trips, (trip) => trip[at]));
  return { distance, fare, duration };
}

const TRIPS = [
  [17, 70, 40],
  [1, 8, 6],
  [19, 70, 60],
  [2, 12, 10],
  [1.5, 10, 8],
];

describe('fitting personas', () => {
  it('gives centroids in miles, dollars and minutes, shortest first, as plain JSON', async () => {
    const model = await fitPersonas(columnsOf(...TRIPS), { k: 2 });
    const figures = model.personas.flatMap(({ centroid, share }) => [...MEASURES.map((name) => centroid[name]), share]);
    // Scaled values are float32.
    assertAllClose(figures, [1.5, 10, 8, 0.6, 18, 70, 50, 0.4], 1e-5);
    assert.deepEqual(JSON.parse(JSON.stringify(model)), model);
  });

  it('is not moved by incomplete or implausible trips, or by those past the sample', async () => {
    const dirty = columnsOf([1, 8, 1400], [NaN, 8, 6], [1, NaN, 6], [1, 8, NaN], [900, 8, 6], ...TRIPS, [9, 40, 30]);
    assert.deepEqual(await fitPersonas(dirty, { k: 2, sample: 5 }), await fitPersonas(columnsOf(...TRIPS), { k: 2 }));
  });

  it('lets the largest numbers decide in raw units, but not when standardised', async () => {
    // Distance and duration agree on one split, and the fare alone makes another.
    const trips = columnsOf([1, 10, 5], [1, 50, 5], [4, 10, 9], [4, 50, 9]);
    const fares = async (standardise: boolean) =>
      (await fitPersonas(trips, { k: 2, standardise })).personas.map(({ centroid }) => centroid.fare).sort();
    assert.deepEqual(
      [await fares(true), await fares(false)],
      [
        [30, 30],
        [10, 50],
      ],
    );
  });

  it('says when the trips are too few', async () => {
    await assert.rejects(fitPersonas(columnsOf([1, 8, 6], [1, 8, 6], [2, 9, 7]), { k: 3 }), LacksData);
    await assert.rejects(fitPersonas(columnsOf([NaN, 8, 6])), /none has all three/);
  });
});
