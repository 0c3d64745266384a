import assert from 'node:assert/strict';
import { join } from 'node:path';
import fc from 'fast-check';
import { sqlNumber } from '#lib/engine/dialect.js';
import { openDuckDb } from '#lib/engine/duckdb.js';
import type { Engine } from '#lib/engine/engine.js';
import { scratchFolder } from '../support/paths.js';

describe('DuckDB engine', () => {
  let engine: Engine;
  before(async () => (engine = await openDuckDb()));
  after(() => engine.close());

  it('returns plain values', async () => {
    const sql = `SELECT count(*) AS n, 1.25 AS d, TIMESTAMP '2023-01-31 17:05:00' AS t, NULL AS z, 9007199254740993 AS big`;
    const expected = { n: 1, d: 1.25, t: '2023-01-31 17:05:00', z: null, big: '9007199254740993' };
    assert.deepEqual(await engine.query(sql), [expected]);
  });

  it('streams many chunks into shared columns, with NaN for null', async () => {
    const select = { id: 'range', odd: 'nullif(range % 2, 0)' };
    const { rows, columns } = await engine.columns({ select, from: 'range(5000)', orderBy: 'range DESC' });
    assert.equal(rows, 5000);
    assert.ok(columns.id.buffer instanceof SharedArrayBuffer);
    assert.ok(columns.id.every((id, row) => id === 4999 - row));
    assert.deepEqual([...columns.odd.subarray(4997)], [NaN, 1, NaN]);
  });

  it('reads columns in the order of their file, on several threads', async () => {
    const [several, path] = [await openDuckDb({ threads: 4 }), join(scratchFolder(), 'rows.parquet')];
    await several.writeParquet('SELECT range AS id FROM range(400000)', path, { longRows: true });
    const { columns } = await several.columns({ select: { id: 'id' }, from: several.dialect.parquet([path]) });
    await several.close();
    assert.ok(columns.id.every((id, row) => id === row));
  });

  it('gives the same floats for every numeric type', async () => {
    const types = ['DOUBLE', 'INTEGER', 'BIGINT', 'FLOAT', 'DECIMAL(9, 2)'];
    const cell = 'CASE WHEN range % 11 > 0 THEN range - 100 END';
    const select = Object.fromEntries(types.map((type) => [type, `CAST(${cell} AS ${type})`]));
    const { columns } = await engine.columns({ select: { ...select, none: 'NULL' }, from: 'range(4100)' });
    const expected = Array.from({ length: 4100 }, (_, row) => (row % 11 > 0 ? row - 100 : NaN));
    for (const values of Object.values(columns).slice(0, -1)) assert.deepEqual([...values], expected);
    assert.ok(columns.none.every(Number.isNaN));
  });

  it('keeps any text as text, and any number exact', async () => {
    const text = fc.string({ unit: fc.constantFrom("'", '"', '\\', '\0', '-', ';', '\n', 'é') });
    const property = fc.asyncProperty(text, fc.double({ noNaN: true, min: 1e-300, max: 1e300 }), async (s, x) => {
      const rows = await engine.query(`SELECT ${engine.dialect.text(s)} AS s, ${sqlNumber(x)} AS x`);
      assert.deepEqual(rows, [{ s, x }]);
    });
    await fc.assert(property, { seed: 42 });
  });

  it('reads a path that looks like a glob as that one file', async () => {
    const folder = scratchFolder();
    await engine.writeParquet('SELECT 1 AS n', join(folder, "it's [a].parquet"));
    await engine.writeParquet('SELECT 2 AS n', join(folder, "it's a.parquet"));
    const rows = await engine.query(`SELECT * FROM ${engine.dialect.parquet([join(folder, "it's [a].parquet")])}`);
    assert.deepEqual(rows, [{ n: 1 }]);
  });

  it('stops a running query when told to', async () => {
    const stoppable = await openDuckDb({ signal: AbortSignal.timeout(2000) });
    await assert.rejects(stoppable.query('SELECT sum(hash(range)) FROM range(100000000000)'), { name: 'TimeoutError' });
    await stoppable.close();
  });
});
