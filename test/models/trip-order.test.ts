import assert from 'node:assert/strict';
import fc from 'fast-check';
import { openDuckDb } from '#lib/engine/duckdb.js';
import type { Engine } from '#lib/engine/engine.js';
import { TRIP_HASH_RANGE } from '#lib/lake/silver-schema.js';
import { columnsByHash } from '#lib/models/features/trip-order.js';

describe('Columns by hash', () => {
  let engine: Engine;
  before(async () => (engine = await openDuckDb()));
  after(() => engine.close());

  it('come as SQL sorts them, with ties, nulls and the trips that go last', async () => {
    const rows = fc.constantFrom(0, 1, 2, 700, 9000);
    // Narrow ranges crowd one band, and tie.
    const range = fc.constantFrom(1, 50, 2 ** 13, 2 ** 25, TRIP_HASH_RANGE);
    const property = fc.asyncProperty(rows, range, fc.boolean(), async (count, width, hasLast) => {
      const from = `(SELECT CAST(${TRIP_HASH_RANGE - 1} - hash(range) % ${width} AS INTEGER) AS trip_hash,
        nullif(range % 3, 1) AS kind, CAST(range * 7919 % 9001 AS INTEGER) AS id FROM range(${count}))`;
      const request = { select: { kind: 'kind', id: 'id', half: 'id / 2' }, from };
      const last = hasLast ? 'id % 5 = 0' : undefined;
      const orderBy = `${last ? `${last}, ` : ''}trip_hash, kind, id`;
      assert.deepEqual(
        await columnsByHash(engine, { ...request, last }),
        await engine.columns({ ...request, orderBy }),
      );
    });
    await fc.assert(property, { seed: 42, numRuns: 25 });
  });
});
