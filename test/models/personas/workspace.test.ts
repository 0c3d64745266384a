import assert from 'node:assert/strict';
import { LacksData } from '#lib/core/errors.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { mapPersonas } from '#lib/chapters/clustering/studies/map.js';
import { compareMethods } from '#lib/chapters/clustering/studies/methods.js';
import { profilePersonas } from '#lib/chapters/clustering/studies/profile.js';
import { searchPersonas } from '#lib/chapters/clustering/studies/search.js';
import { personaStability } from '#lib/chapters/clustering/studies/stability.js';
import { definePersonas } from '#lib/models/personas/view.js';
import { assertAllClose, assertClose } from '../../support/assert.js';
import { silverWorkspace } from '../../support/silver.js';
import { THREE_KINDS } from './fixtures.js';

describe("a workspace's personas", () => {
  let trips: Workspace;

  before(async () => {
    trips = await silverWorkspace(THREE_KINDS);
  });

  after(() => trips.close());

  it('are three where there are three kinds of trip', async () => {
    const search = await searchPersonas(trips, { k: [4, 2, 3] });
    assert.deepEqual([search.best, search.grid.map(({ k }) => k)], [3, [2, 3, 4]]);
    assert.deepEqual(search.trips, { all: 201, usable: 200, fitted: 200, scored: 200, paired: 200 });
  });

  it('are scored on every trip when they are fitted on a sample', async () => {
    const search = await searchPersonas(trips, { k: [3], standardise: false, sample: 80, pairSample: 30 });
    assert.ok(search.trips.fitted <= 80);
    assert.deepEqual([search.trips.scored, search.trips.paired], [200, 30]);
    // The wobble's variance is 2. It is a tenth of a mile, a minute, and half a dollar except on the flat fare.
    assertClose(search.grid[0].inertia, 2 * (200 * 0.01 + 200 + 160 * 0.25), 1e-3);
  });

  it('are scored on a sample when the memory budget is too small', async () => {
    const small = { ...trips, memoryBytes: 6000 };
    const { trips: used } = await searchPersonas(small, { k: [3], sample: 60 });
    assert.ok(used.scored > used.fitted && used.scored < 160, `${used.scored} trips`);
  });

  it('label every trip in the view, a meter left running by its distance and fare', async () => {
    await definePersonas(trips, { k: 3 });
    assert.deepEqual(
      await trips.query('SELECT persona_id, persona, count(*) AS n FROM personas GROUP BY ALL ORDER BY 1'),
      [
        { persona_id: 0, persona: 'Short hop', n: 101 },
        { persona_id: 1, persona: 'Long ride', n: 60 },
        { persona_id: 2, persona: 'Very long ride', n: 40 },
      ],
    );
  });

  it('are profiled by their shares of trips, fares and airport runs', async () => {
    const profiles = await profilePersonas(trips, { k: 3 });
    assert.deepEqual(
      profiles.map(({ share }) => share),
      [101 / 201, 60 / 201, 40 / 201],
    );
    assertAllClose(
      profiles.map(({ fareShare }) => fareShare),
      [808 / 5768, 2160 / 5768, 2800 / 5768],
      1e-12,
    );
    assert.deepEqual(
      profiles.map(({ airportShare }) => airportShare),
      [0, 0, 1],
    );
  });

  it('are mapped with every fitted trip in a cell', async () => {
    const { cells, outside } = await mapPersonas(trips, { k: 3 });
    const runs = cells.filter(({ persona }) => persona === 'Very long ride');
    assert.deepEqual([outside, runs.reduce((sum, cell) => sum + cell.trips, 0)], [0, 40]);
    assert.deepEqual(new Set(runs.map(({ fare }) => fare)), new Set([70]));
  });

  it('are found alike by all three methods, and the flat fare keeps a width', async () => {
    const { methods, components, clearShare } = await compareMethods(trips, { k: 3 });
    for (const { inertia } of methods) assertClose(inertia, methods[0].inertia, 1e-9);
    assertAllClose(
      components.map(({ share }) => share),
      [0.5, 0.3, 0.2],
      1e-9,
    );
    const [{ spread }] = await trips.query<{ spread: number }>(
      'SELECT stddev_pop(fare) AS spread FROM silver WHERE duration_min < 180',
    );
    assertClose(components[2].spread.fare, spread * Math.sqrt(1e-3), 1e-6);
    assert.equal(clearShare, 1);
  });

  it('barely move under the bootstrap', async () => {
    const { personas, resamples } = await personaStability(trips, { k: 3 });
    assert.equal(resamples, 10);
    for (const { largestShift, gap } of personas) assert.ok(largestShift > 0 && largestShift < Number(gap) / 20);
    assertAllClose([personas[2].low.fare, personas[2].high.fare], [70, 70], 1e-5);
  });

  it('are not fitted twice', async () => {
    await searchPersonas(trips, { k: [2, 5] });
    const steps: unknown[] = [];
    await definePersonas({ ...trips, task: { onProgress: (event) => steps.push(event) } }, { k: 5 });
    assert.deepEqual(steps, []);
  });

  it('leave out a k above the number of distinct trips', async () => {
    assert.deepEqual(
      (await searchPersonas(trips, { k: [15, 16] })).grid.map(({ k }) => k),
      [15],
    );
    await assert.rejects(definePersonas(trips, { k: 16 }), LacksData);
  });

  it('refuse a search that makes no sense, and trips with no distance', async () => {
    await assert.rejects(searchPersonas(trips, { k: [] }), /no k to try/);
    await assert.rejects(searchPersonas(trips, { k: [1, 2] }), /from 2 to 255/);
    await assert.rejects(
      definePersonas({ ...trips, lacks: () => ['distance_miles'] }, { k: 7 }),
      /needs distance_miles/,
    );
  });
});
