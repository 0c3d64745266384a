import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { duckDbDialect as dialect } from '#lib/engine/duckdb-dialect.js';
import { openDuckDb, type DuckDb } from '#lib/engine/duckdb.js';
import type { ConstantColumn } from '#lib/engine/engine.js';
import { needPython } from '../support/needs.js';
import { scratchFolder } from '../support/paths.js';

type Column = string | Pick<ConstantColumn, 'type' | 'value'>;

const VARYING = ['range', 'nullif(range % 3, 0)', "'zone ' || range % 7", 'range / 7', 'range % 2 = 0'];
const NULLS = (['INTEGER', 'DOUBLE', 'BOOLEAN', 'TIMESTAMP', 'STRING'] as const).map((type) => ({ type, value: null }));

describe('Parquet with constant columns', () => {
  let engine: DuckDb;
  before(async () => (engine = await openDuckDb()));
  after(() => engine.close());

  /** The same rows, as DuckDB alone writes them and with their constants put in afterwards. */
  async function writeBoth(folder: string, columns: Column[], rows: number) {
    const cellOf = (column: Column) =>
      typeof column === 'string'
        ? column
        : `${column.value === null ? 'NULL' : dialect.text(column.value)}::${column.type}`;
    const sql = `SELECT ${columns.map((column, at) => `${cellOf(column)} AS c${at}`).join(', ')} FROM range(${rows})`;
    const constants = columns.flatMap((column, at) =>
      typeof column === 'string' ? [] : { ...column, at, name: `c${at}` },
    );
    const [plain, spliced] = ['plain', 'spliced'].map((name) => join(folder, `${name}.parquet`));
    await engine.writeParquet(sql, plain, { longRows: true });
    assert.equal(await engine.writeParquet(sql, spliced, { longRows: true, constants: constants.toReversed() }), rows);
    return [plain, spliced];
  }

  it('has the schema, the rows and the statistics that DuckDB would have written', async () => {
    const text = fc.string({ unit: 'grapheme', maxLength: 15 }).map((value) => ({ type: 'STRING' as const, value }));
    const columns = fc
      .array(fc.oneof(fc.constantFrom<Column>(...VARYING, ...NULLS), text), {
        minLength: 1,
        maxLength: 20,
        size: 'max',
      })
      .filter((some) => some.some((column) => typeof column === 'string'));
    const folder = scratchFolder();
    const property = fc.asyncProperty(columns, fc.constantFrom(0, 1, 64, 5000, 33_000), async (some, rows) => {
      const paths = await writeBoth(folder, some, rows);
      for (const sql of [
        'SELECT * EXCLUDE (file_name) FROM parquet_schema(#)',
        'SELECT count(*), sum(hash(trips, file_row_number)), min(COLUMNS(*)) FROM read_parquet(#) AS trips',
        `SELECT row_group_id, path_in_schema, type, num_values, stats_min_value, stats_max_value, stats_null_count
          FROM parquet_metadata(#) ORDER BY row_group_id, column_id`,
      ]) {
        const [expected, found] = await Promise.all(
          paths.map((path) => engine.query(sql.replace('#', dialect.text(path)))),
        );
        assert.deepEqual(found, expected);
      }
    });
    await fc.assert(property, { seed: 42, numRuns: 15 });
    assert.deepEqual(readdirSync(folder).sort(), ['plain.parquet', 'spliced.parquet']);
  });

  it('is the same table to pyarrow, with each row group in one piece', async function () {
    const python = needPython(this, 'pyarrow');
    const paths = await writeBoth(scratchFolder(), [{ type: 'STRING', value: 'é' }, ...VARYING, ...NULLS], 5000);
    const script = `import sys, pyarrow.parquet as pq
assert pq.read_table(sys.argv[1]).equals(pq.read_table(sys.argv[2]))
footer, end = pq.read_metadata(sys.argv[2]), 4
for group in map(footer.row_group, range(footer.num_row_groups)):
    for chunk in map(group.column, range(footer.num_columns)):
        assert (chunk.dictionary_page_offset or chunk.data_page_offset) == end
        end += chunk.total_compressed_size
print(footer.num_row_groups)`;
    const { stdout, stderr } = spawnSync(python, ['-c', script, ...paths], { encoding: 'utf8' });
    assert.equal(stdout.trim(), '3', stderr);
  });
});
