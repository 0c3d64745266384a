import assert from 'node:assert/strict';
import fc from 'fast-check';
import { openDuckDb } from '#lib/engine/duckdb.js';
import { assignPersonas, personaMemberships, personaOf } from '#lib/models/personas/assign.js';
import { MEASURES, type Measure, type PersonaModel } from '#lib/models/personas/model.js';
import { personaNameSql, personaNumberSql } from '#lib/models/personas/sql.js';
import { assertAllClose } from '../../support/assert.js';

function membershipsOf(model: PersonaModel, { distance = NaN, duration = NaN }): number[] {
  const trip = { distance: Float32Array.of(distance), duration: Float32Array.of(duration) };
  return personaMemberships(model, trip).map(([share]) => share);
}

const model: PersonaModel = {
  personas: [
    { name: "Rider's hop", centroid: { distance: 1, fare: 10, duration: 8 }, share: 0.6 },
    { name: 'Ride', centroid: { distance: 5, fare: 26, duration: 24 }, share: 0.3 },
    { name: 'Run', centroid: { distance: 17, fare: 70, duration: 48 }, share: 0.1 },
  ],
  scaler: { center: { distance: 3, fare: 18, duration: 14 }, scale: { distance: 2, fare: 8, duration: 16 } },
  variance: 0.5,
  longestMinutes: 180,
};

const measure = (most: number) =>
  fc.option(
    fc.nat(most * 10).map((tenths) => tenths / 10 + 0.003),
    { freq: 5 },
  );
const trips = fc.sample(fc.record({ distance: measure(20), fare: measure(80), duration: measure(200) }), {
  seed: 42,
  numRuns: 500,
});
const column = (name: Measure) => Float32Array.from(trips, (trip) => trip[name] ?? NaN);
const columns = { distance: column('distance'), fare: column('fare'), duration: column('duration') };

describe('assigning personas', () => {
  it('ignores the fare unless it is given', () => {
    assert.equal(personaOf(model, { distance: 2, duration: 10 })?.name, "Rider's hop");
    assert.equal(personaOf(model, { distance: 2, duration: 10, fare: 70 })?.name, 'Ride');
  });

  it('reads a meter left running as an unknown duration', () => {
    assert.equal(personaOf(model, { distance: 1, duration: 1400 })?.name, "Rider's hop");
    assert.equal(personaOf(model, { distance: null, duration: 1400 }), undefined);
    assert.deepEqual(membershipsOf(model, {}), [NaN, NaN, NaN]);
  });

  it('shares a trip out by its squared scaled distances', () => {
    // From (3, 8) these are 1² + 0², 1² + 1² and 7² + 2.5², and twice the variance is 1.
    const weights = [1, 2, 55.25].map((square) => Math.exp(-square));
    const expected = weights.map((weight) => weight / weights.reduce((a, b) => a + b));
    assertAllClose(membershipsOf(model, { distance: 3, duration: 8 }), expected, 1e-7);
    assert.deepEqual(membershipsOf(model, { distance: 1e6 }), [0, 0, 1]);
  });

  it('picks the nearest centroid on the measures that are known', () => {
    const expected = trips.map((trip) => {
      const known = MEASURES.filter((name) => (trip[name] ?? NaN) <= (name === 'duration' ? 180 : Infinity));
      const squares = model.personas.map(({ centroid }) =>
        known.reduce((sum, name) => sum + ((Number(trip[name]) - centroid[name]) / model.scaler.scale[name]) ** 2, 0),
      );
      return known.length === 0 ? NaN : squares.indexOf(Math.min(...squares));
    });
    assert.deepEqual([...assignPersonas(model, columns)], expected);
  });

  it('gives the same in SQL, with the fare and without', async () => {
    const engine = await openDuckDb({ threads: 1 });
    const values = trips.map((trip, at) => `(${[at, trip.distance, trip.fare, trip.duration].map(String).join(', ')})`);
    const leaked = personaNumberSql(model, { distance: 'miles', fare: 'dollars', duration: 'minutes' });
    const fair = personaNumberSql(model, { distance: 'miles', duration: 'minutes' });
    const rows = await engine.query<{ leaked: number | null; name: string | null }>(
      `SELECT ${leaked} AS leaked, ${personaNameSql(model, fair, engine.dialect)} AS name
       FROM (VALUES ${values.join(', ')}) AS trips (place, miles, dollars, minutes) ORDER BY place`,
    );
    await engine.close();
    assert.deepEqual(
      rows.map((row) => row.leaked ?? NaN),
      [...assignPersonas(model, columns)],
    );
    const names = trips.map(({ distance, duration }) => personaOf(model, { distance, duration })?.name ?? null);
    assert.deepEqual(
      rows.map((row) => row.name),
      names,
    );
  });
});
