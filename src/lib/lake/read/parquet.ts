import { open } from 'node:fs/promises';
import { InputError } from '../../core/errors.js';
import { bytes } from '../../core/format.js';
import { duckDbPath } from '../../engine/duckdb-dialect.js';
import type { Engine } from '../../engine/engine.js';
import { SYNTHETIC_KEY } from '../../tlc/synthetic/mark.js';
import { LIMITS, mostUnpacked } from './limits.js';
import type { RawTable } from './raw-table.js';
import { checkColumnCount, GET_AGAIN, unpacksTooFar } from './refusals.js';

/** The least that a trip's row comes to once it is unpacked. */
const BYTES_PER_ROW = 20;

/** Rows that take about 100 MB as bronze. TLC's groups have a million, or a whole month. */
const LARGE_GROUP = 250_000;

/**
 * Opens a Parquet file, having checked its footer.
 * @param name The path that messages give.
 */
export async function openParquet(engine: Engine, name: string, path: string, limit?: number): Promise<RawTable> {
  const most = mostUnpacked(await checkFooter(name, path));
  const file = duckDbPath(path);
  const relation = engine.dialect.parquet([path]);
  const described = await engine.query<{ column_name: string; column_type: string }>(`DESCRIBE FROM ${relation}`);
  checkColumnCount(name, described.length);
  const [{ unpacked, largest }] = await engine.query<{ unpacked: number | null; largest: number | null }>(
    `SELECT greatest(sum(total_uncompressed_size), ${BYTES_PER_ROW} * sum(row_group_num_rows) FILTER (column_id = 0))
      AS unpacked, max(row_group_num_rows) AS largest FROM parquet_metadata(${file})`,
  );
  if (Number(unpacked) > most) throw unpacksTooFar(name, most);
  const notes = await engine.query<{ key: string; value: string }>(
    `SELECT key::VARCHAR AS key, left(value::VARCHAR, 100000) AS value FROM parquet_kv_metadata(${file})`,
  );
  const aliases = described.map((_, at) => `c${at}`).join(', ');
  return {
    format: 'Parquet',
    columns: described.map(({ column_name, column_type }) => ({ name: column_name, type: column_type })),
    sql: `SELECT *, file_row_number + 1 AS source_row, NULL::VARCHAR AS bad_line FROM ${relation} AS source(${aliases})
      ${limit === undefined ? '' : `WHERE file_row_number < ${limit}`}`,
    zonedTimes: notes.some(({ key, value }) => key === 'ARROW:schema' && namesNewYork(value)),
    largeGroups: Number(largest) > LARGE_GROUP,
    synthetic: notes.some(({ key }) => key === SYNTHETIC_KEY),
    warnings: [],
  };
}

/** A whole file ends in its footer's length and `PAR1`. Returns the file's size. */
async function checkFooter(name: string, path: string): Promise<number> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    const { buffer } = await file.read(Buffer.alloc(8), 0, 8, Math.max(0, size - 8));
    const footer = buffer.readUInt32LE();
    if (buffer.toString('latin1', 4) !== 'PAR1' || footer + 12 > size) {
      throw new InputError(`${name} is cut off: it begins as Parquet, but its end is missing.`, GET_AGAIN);
    }
    if (footer > LIMITS.footerBytes) {
      const problem = `${name} has a footer of ${bytes(footer)}, over the limit of ${bytes(LIMITS.footerBytes)}.`;
      throw new InputError(problem, 'Save it with larger row groups.');
    }
    return size;
  } finally {
    await file.close();
  }
}

/** True if Arrow's schema, which a footer holds as base64, puts its instants in New York. */
export function namesNewYork(arrowSchema: string): boolean {
  return /America\/New_York|US\/Eastern/.test(Buffer.from(arrowSchema, 'base64').toString('latin1'));
}
