import { filesOf, sparkDialect as dialect } from '../../engine/spark/spark-dialect.js';
import type { SparkEngine } from '../../engine/spark/spark.js';
import { SYNTHETIC_KEY } from '../../tlc/synthetic/mark.js';
import { mostUnpacked } from './limits.js';
import { BYTES_PER_ROW } from './parquet.js';
import type { RawTable } from './raw-table.js';
import { checkColumnCount, unpacksTooFar } from './refusals.js';
import type { Source } from './source.js';
import { withZonesHonoured } from './time-zones.js';

/** Spark's types under DuckDB's names, where they differ. */
const TYPES: [RegExp, string][] = [
  [/^string/, 'VARCHAR'],
  [/^timestamp_ntz/, 'TIMESTAMP'],
  [/^timestamp/, 'TIMESTAMP WITH TIME ZONE'],
  [/^void/, 'INTEGER'],
];

export async function parquetTable(engine: SparkEngine, { path, bytes }: Source, limit?: number): Promise<RawTable> {
  const relation = filesOf('parquet', path);
  const described = await engine.query<{ col_name: string; data_type: string }>(
    `DESCRIBE QUERY SELECT * FROM ${relation}`,
  );
  checkColumnCount(path, described.length);
  const columns = described.map(({ col_name: name, data_type: type }) => ({
    name,
    type: TYPES.find(([pattern]) => pattern.test(type))?.[1] ?? type.toUpperCase(),
  }));
  const texts = described.filter(({ data_type }) => /string|binary/.test(data_type));
  const sizes = texts.map(
    ({ col_name }) => `coalesce(sum(octet_length(CAST(${dialect.identifier(col_name)} AS STRING))), 0)`,
  );
  const [{ unpacked }] = await engine.query<{ unpacked: number }>(
    `SELECT greatest(${Math.max(BYTES_PER_ROW, described.length)} * count(*), ${['0', ...sizes].join(' + ')}) AS unpacked FROM ${relation}`,
  );
  if (unpacked > mostUnpacked(bytes)) throw unpacksTooFar(path, mostUnpacked(bytes));
  const { synthetic, ...notes } = await notesOf(engine, path);
  const cells = described.map(
    ({ col_name, data_type }, at) =>
      `${data_type === 'void' ? 'NULL::INTEGER' : dialect.identifier(col_name)} AS c${at}`,
  );
  const table = {
    format: 'Parquet',
    columns,
    sql: `SELECT ${cells.join(', ')}, _metadata.row_index + 1 AS source_row, NULL::STRING AS bad_line FROM ${relation}
      ${limit === undefined ? '' : `WHERE _metadata.row_index < ${limit}`}`,
    largeGroups: false,
    synthetic,
    warnings: [],
  };
  return withZonesHonoured(table, notes, inNewYork);
}

/** The wall clock in New York at an instant, in Spark's SQL. */
function inNewYork(instant: string): string {
  return `convert_timezone('UTC', 'America/New_York', CAST(${instant} AS TIMESTAMP))`;
}

/** Spark shows nothing of a footer's notes, so they are picked from the text. Arrow's is base64 that begins with five slashes. */
async function notesOf(engine: SparkEngine, path: string) {
  const pick = (pattern: string) =>
    `regexp_extract(decode(CAST(value AS BINARY), 'ISO-8859-1'), ${dialect.text(pattern)}, 0)`;
  const notes = await engine.query<{ synthetic: boolean; arrow: string; pandas: string }>(
    `SELECT contains(value, '${SYNTHETIC_KEY}') AS synthetic, ${pick('/////[A-Za-z0-9+/]{100,}=*')} AS arrow,
        ${pick('\\{"(column_indexes|index_columns|columns)":[^\\x00]*')} AS pandas
      FROM ${filesOf('text', path)}
      WHERE contains(value, '${SYNTHETIC_KEY}') OR contains(value, '/////') OR contains(value, '"pandas_type"') LIMIT 1000`,
  );
  // The last byte of a note's length may look like one more slash.
  const arrow = notes.findLast((note) => note.arrow)?.arrow ?? '';
  return {
    synthetic: notes.some((note) => note.synthetic),
    arrow: arrow.slice(arrow.length % 4),
    pandas: notes.findLast((note) => note.pandas)?.pandas,
  };
}
