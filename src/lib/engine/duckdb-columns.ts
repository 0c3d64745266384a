// Copies a result's vectors into floats. Casts and tests for null cost DuckDB several times as much as reading the
// column does, so the commonest types come as they are.

import type { DuckDBConnection } from '@duckdb/node-api';
import { sharedFloat32 } from '../core/shared-array.js';
import { duckDbApi, duckDbBindings } from './duckdb-modules.js';

/** So much of the result may wait to be copied. With less, DuckDB's threads would mostly wait for this one. */
const STREAM_BUFFER = '32MB';

/**
 * A sample comes in thousands of nearly empty chunks, each as dear to fetch as a full one. So up to this many rows are
 * gathered in DuckDB first, which fills the chunks, but in an order that depends on its threads.
 */
const MOST_GATHERED = 2_000_000;

/** @param rest The query from its FROM on, which gives `rows` rows. */
export async function readFloats(
  connection: DuckDBConnection,
  select: readonly string[],
  rest: string,
  { rows, anyOrder }: { rows: number; anyOrder?: boolean },
): Promise<Float32Array[]> {
  const [bindings, { DuckDBTypeId }] = [duckDbBindings(), duckDbApi()];
  const described = await connection.prepare(`SELECT ${select.join(', ')} ${rest}`);
  const columns = select.map((sql, at) => {
    const type = described.columnTypeId(at);
    if (type === DuckDBTypeId.DOUBLE) return { sql, type: Float64Array };
    return type === DuckDBTypeId.INTEGER
      ? { sql, type: Int32Array }
      : { sql: `CAST(${sql} AS FLOAT)`, type: Float32Array };
  });
  described.destroySync();

  const arrays = select.map(() => sharedFloat32(rows));
  await connection.run(`SET streaming_buffer_size = '${STREAM_BUFFER}'`);
  const query = `SELECT ${columns.map(({ sql }) => sql).join(', ')} ${rest}`;
  const result = await connection.stream(
    anyOrder && rows <= MOST_GATHERED ? `WITH gathered AS MATERIALIZED (${query}\n) FROM gathered` : query,
  );
  let filled = 0;
  for await (const { chunk, rowCount } of result) {
    columns.forEach(({ type }, at) => {
      const vector = bindings.data_chunk_get_vector(chunk, at);
      const { buffer, byteOffset } = bindings.vector_get_data(vector, rowCount * type.BYTES_PER_ELEMENT);
      arrays[at].set(new type(buffer as ArrayBuffer, byteOffset, rowCount), filled);
      // Whatever its declaration says, this is null if every value is known.
      const known = bindings.vector_get_validity(vector, 8 * Math.ceil(rowCount / 64)) as Uint8Array | null;
      if (known) markUnknown(arrays[at].subarray(filled, filled + rowCount), known);
    });
    filled += rowCount;
  }
  if (filled !== rows) throw new Error(`The query stopped after ${filled} of ${rows} rows.`);
  return arrays;
}

/** @param known A bit for each value. */
function markUnknown(values: Float32Array, known: Uint8Array): void {
  for (let byte = 0; byte < known.length; byte++) {
    if (known[byte] === 255) continue;
    const end = Math.min(values.length, 8 * byte + 8);
    for (let row = 8 * byte; row < end; row++) if (((known[byte] >> (row & 7)) & 1) === 0) values[row] = NaN;
  }
}
