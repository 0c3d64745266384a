// A source file as a relation on Spark. It is read as lines of text, even to look into Parquet, since that streams.

import { filesOf, sparkDialect as dialect } from '../../engine/spark/spark-dialect.js';
import type { SparkEngine } from '../../engine/spark/spark.js';
import { SYNTHETIC_KEY } from '../../tlc/synthetic/mark.js';
import { EXCERPT, findHeader, LOOKAHEAD } from './csv.js';
import type { Source } from './find-sources.js';
import { utf16Of } from './lines.js';
import { GZIP, PARQUET, refuseImpostor } from './open-table.js';
import { namesNewYork } from './parquet.js';
import type { RawTable } from './raw-table.js';
import { checkColumnCount, notForSpark } from './refusals.js';

/** Spark's types under DuckDB's names, where they differ. */
const TYPES: [RegExp, string][] = [
  [/^string/, 'VARCHAR'],
  [/^timestamp_ntz/, 'TIMESTAMP'],
  [/^timestamp/, 'TIMESTAMP WITH TIME ZONE'],
  [/^void/, 'INTEGER'],
];

export async function openSparkTable(engine: SparkEngine, { path }: Source, limit?: number): Promise<RawTable> {
  const first = await engine.query<{ line: string }>(
    `SELECT base64(substring(CAST(value AS BINARY), 1, 100000)) AS line FROM ${filesOf('text', path)} LIMIT ${LOOKAHEAD}`,
  );
  const lines = first.map(({ line }) => Buffer.from(line, 'base64'));
  const start = lines
    .map((line) => line.toString('latin1'))
    .join('\n')
    .slice(0, 256);
  const packed = path.endsWith('.gz');
  if (start.startsWith(GZIP)) throw notForSpark(path, 'it is gzipped twice, or its name doesn’t end in .gz');
  refuseImpostor(path, start);
  if (start.startsWith(PARQUET)) {
    if (packed) throw notForSpark(path, 'it is gzipped Parquet');
    return parquetTable(engine, path, limit);
  }
  if (utf16Of(start)) throw notForSpark(path, 'it is UTF-16');
  const table = await csvTable(engine, path, lines.map(String), limit);
  return packed ? { ...table, format: 'CSV, gzip' } : table;
}

async function parquetTable(engine: SparkEngine, path: string, limit?: number): Promise<RawTable> {
  const relation = filesOf('parquet', path);
  const described = await engine.query<{ col_name: string; data_type: string }>(
    `DESCRIBE QUERY SELECT * FROM ${relation}`,
  );
  checkColumnCount(path, described.length);
  const columns = described.map(({ col_name: name, data_type: type }) => ({
    name,
    type: TYPES.find(([pattern]) => pattern.test(type))?.[1] ?? type.toUpperCase(),
  }));
  // Spark shows nothing of a footer's notes. Arrow's schema is among them, as base64 that begins with five slashes.
  const notes = await engine.query<{ synthetic: boolean; arrow: string }>(
    `SELECT contains(value, '${SYNTHETIC_KEY}') AS synthetic,
        regexp_extract(decode(CAST(value AS BINARY), 'ISO-8859-1'), '/////[A-Za-z0-9+/]{100,}', 0) AS arrow
      FROM ${filesOf('text', path)} WHERE contains(value, '${SYNTHETIC_KEY}') OR contains(value, '/////') LIMIT 1000`,
  );
  const cells = described.map(
    ({ col_name, data_type }, at) =>
      `${data_type === 'void' ? 'NULL::INTEGER' : dialect.identifier(col_name)} AS c${at}`,
  );
  return {
    format: 'Parquet',
    columns,
    sql: `SELECT ${cells.join(', ')}, _metadata.row_index + 1 AS source_row, NULL::STRING AS bad_line FROM ${relation}
      ${limit === undefined ? '' : `WHERE _metadata.row_index < ${limit}`}`,
    zonedTimes: notes.some(({ arrow }) => namesNewYork(arrow)),
    largeGroups: false,
    synthetic: notes.some(({ synthetic }) => synthetic),
    warnings: [],
  };
}

/** Lines are numbered, checked and counted as csv.ts does it, for files of UTF-8 in which each line is a record. */
async function csvTable(engine: SparkEngine, path: string, first: string[], limit?: number): Promise<RawTable> {
  const { names, delimiter, at } = findHeader(path, first);
  const [between, width] = [`[${delimiter}]`, names.length];
  const like = (text: string, pattern: string) => `regexp_like(${text}, ${dialect.text(pattern)})`;
  const cell = `(?:"(?:[^"]|"")*+"|[^"${delimiter}]*+)`;
  const [{ unicode, regular }] = await engine.query<Record<'unicode' | 'regular', boolean>>(
    `SELECT bool_and(is_valid_utf8(value)) AS unicode,
        bool_and(NOT contains(value, '"') OR ${like('value', `^${cell}(?:${between}${cell})*+$`)}) AS regular
      FROM ${filesOf('text', path)}`,
  );
  if (!unicode) throw notForSpark(path, 'it is not UTF-8');
  if (!regular) throw notForSpark(path, 'it has a stray quote, or a cell that runs over several lines');

  const numbered = `SELECT replace(value, '\ufeff', '') AS line, CAST(row_number() OVER (ORDER BY block, place) AS BIGINT) AS source_row
    FROM (SELECT value, _metadata.file_block_start AS block, monotonically_increasing_id() AS place FROM ${filesOf('text', path)})`;
  const unquoted = `CASE WHEN startswith(cell, '"') THEN replace(substring(cell, 2, length(cell) - 2), '""', '"') ELSE cell END`;
  const records = `SELECT source_row, line, CASE WHEN contains(line, '"')
        THEN transform(regexp_extract_all(line || '${delimiter}', ${dialect.text(`(${cell})${between}`)}), cell -> ${unquoted})
        ELSE split(line, '${between}') END AS cells
    FROM (${numbered}) WHERE source_row > ${at + 1} AND ${like('line', '[^\\s,;|"\\p{Cc}]')}
    ${limit === undefined ? '' : `ORDER BY source_row LIMIT ${limit}`}`;
  const judged = `SELECT source_row, cells,
      CASE WHEN size(cells) < ${width} OR trim(array_join(slice(cells, ${width + 1}, size(cells)), '')) <> ''
        THEN size(cells) || IF(size(cells) = 1, ' cell', ' cells') || ' where the header has ${width}: ' || left(line, ${EXCERPT})
      END AS bad_line
    FROM (${records})`;
  const cells = names.map(
    (_, place) => `CASE WHEN bad_line IS NULL THEN nullif(get(cells, ${place}), '') END AS c${place}`,
  );
  return {
    format: 'CSV',
    columns: names.map((name) => ({ name, type: 'VARCHAR' })),
    sql: `SELECT source_row, bad_line, ${cells.join(', ')} FROM (${judged})`,
    zonedTimes: false,
    largeGroups: false,
    synthetic: false,
    warnings: [],
  };
}
