import assert from 'node:assert/strict';
import { openDuckDb } from '#lib/engine/duckdb.js';
import type { Engine } from '#lib/engine/engine.js';
import { lookupSql } from '#lib/models/personas/own/lookup.js';

describe('Looking a persona up', () => {
  let engine: Engine;
  before(async () => (engine = await openDuckDb()));
  after(() => engine.close());

  const sampleOf = (...columns: number[][]) => ({
    sample: { rows: 3, columns: columns.map((values) => Float32Array.from(values)) },
    labels: [0, 1, 2],
  });

  it('gives the sample’s label, and works out that of any other trip', async () => {
    const sql = lookupSql(engine.dialect, ['a', 'b'], sampleOf([-1, 2, 2], [0, 0, 1]), 'CAST(9 + 0 * a AS INTEGER)');
    const trips = '(-1, 0, 0), (2, 0, 1), (2, 1, 2), (0, 1, 9), (1.9, 0, 9), (3, 0, 9), (-2, 1, 9), (NULL, 0, NULL)';
    const rows = await engine.query(`SELECT ${sql} AS found, expected FROM (VALUES ${trips}) AS trips(a, b, expected)`);
    for (const { found, expected } of rows) assert.equal(found, expected);
  });

  it('leaves fractions and wide ranges to the formula', () => {
    assert.equal(lookupSql(engine.dialect, ['a'], sampleOf([0, 0.5, 1]), 'formula'), 'formula');
    assert.equal(lookupSql(engine.dialect, ['a', 'b'], sampleOf([0, 1, 99], [0, 1, 99]), 'formula'), 'formula');
  });
});
