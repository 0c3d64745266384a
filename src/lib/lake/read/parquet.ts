import { open } from 'node:fs/promises';
import { InputError } from '../../core/errors.js';
import { bytes } from '../../core/format.js';
import { duckDbPath } from '../../engine/duckdb-dialect.js';
import type { Engine } from '../../engine/engine.js';
import { SYNTHETIC_KEY } from '../../tlc/synthetic/mark.js';
import { LIMITS } from './limits.js';
import type { RawTable } from './raw-table.js';
import { checkColumnCount, GET_AGAIN, unpacksTooFar } from './refusals.js';
import { withZonesHonoured } from './time-zones.js';

/** The least that a trip's row comes to once it is unpacked. */
export const BYTES_PER_ROW = 20;

/** Rows that take about 100 MB as bronze. TLC's groups have a million, or a whole month. */
const LARGE_GROUP = 250_000;

interface Described {
  column_name: string;
  column_type: string;
}

/**
 * Opens a Parquet file, having checked its footer and that it unpacks to at most `most` bytes.
 * @param name The path that messages give.
 */
export async function openParquet(
  engine: Engine,
  name: string,
  path: string,
  { most, limit }: { most: number; limit?: number },
): Promise<RawTable> {
  await checkFooter(name, path);
  const file = duckDbPath(path);
  const relation = engine.dialect.parquet([path]);
  const described = await engine.query<Described>(`DESCRIBE FROM ${relation}`);
  checkColumnCount(name, described.length);
  const [{ unpacked, largest }] = await engine.query<{ unpacked: number | null; largest: number | null }>(
    `SELECT greatest(sum(total_uncompressed_size), sum(num_values),
        ${BYTES_PER_ROW} * sum(row_group_num_rows) FILTER (column_id = 0)) AS unpacked,
      max(row_group_num_rows) AS largest FROM parquet_metadata(${file})`,
  );
  if (Number(unpacked) > most || (await textBytes(engine, relation)) > most) throw unpacksTooFar(name, most);
  const notes = await engine.query<{ key: string; value: string | null }>(
    `SELECT key::VARCHAR AS key, CASE WHEN key IN ('ARROW:schema', 'pandas') THEN try(decode(value)) END AS value
      FROM parquet_kv_metadata(${file})`,
  );
  const [arrow, pandas] = ['ARROW:schema', 'pandas'].map((key) => notes.find((note) => note.key === key)?.value ?? '');
  const columns = described.map(({ column_name, column_type }) => ({ name: column_name, type: column_type }));
  const aliases = described.map((_, at) => `c${at}`).join(', ');
  const table = {
    format: 'Parquet',
    columns,
    sql: `SELECT *, file_row_number + 1 AS source_row, NULL::VARCHAR AS bad_line FROM ${relation} AS source(${aliases})
      ${limit === undefined ? '' : `WHERE file_row_number < ${limit}`}`,
    largeGroups: Number(largest) > LARGE_GROUP,
    synthetic: notes.some(({ key }) => key === SYNTHETIC_KEY),
    warnings: [],
  };
  return withZonesHonoured(table, { arrow, pandas }, inNewYork);
}

/** The wall clock in New York at an instant, in DuckDB's SQL. */
export function inNewYork(instant: string): string {
  return `timezone('America/New_York', ${instant}::TIMESTAMPTZ)`;
}

/** The size of all the text in a relation. A footer counts a dictionary's text once, however many rows have it. */
async function textBytes(engine: Engine, relation: string): Promise<number> {
  const sizes: string[] = [];
  let nested = 0;
  for (const { column_name, column_type: type } of await engine.query<Described>(`DESCRIBE FROM ${relation}`)) {
    const column = engine.dialect.identifier(column_name);
    if (type === 'VARCHAR' || type === 'JSON') sizes.push(`sum(strlen(${column}))`);
    else if (type === 'BLOB') sizes.push(`sum(octet_length(${column}))`);
    else if (/VARCHAR|JSON|BLOB/.test(type)) {
      const items = /^MAP.*\)$/s.test(type) ? `map_entries(${column})` : column;
      nested += await textBytes(
        engine,
        `(SELECT unnest(${items}) ${type.endsWith(']') || items !== column ? 'AS item' : ''} FROM ${relation})`,
      );
    }
  }
  if (sizes.length === 0) return nested;
  const [{ size }] = await engine.query<{ size: number | null }>(
    `SELECT list_sum([${sizes.join(', ')}]) AS size FROM ${relation}`,
  );
  return nested + Number(size);
}

/** A whole file ends in its footer's length and `PAR1`. */
async function checkFooter(name: string, path: string): Promise<void> {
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
  } finally {
    await file.close();
  }
}
