// A source file as a relation on Spark. It is read as lines of text, even to look into Parquet, since that streams.

import { filesOf, sparkDialect as dialect } from '../../engine/spark/spark-dialect.js';
import type { SparkEngine } from '../../engine/spark/spark.js';
import { isZoneFile } from '../../tlc/zones/files.js';
import { findHeader, HEADER_WORD, LOOKAHEAD, otherHeader, refuseJoinedHeader, ROW_SIGN } from './csv-header.js';
import { formatOf, refuseOtherFormats, START } from './formats.js';
import { utf16Of } from './lines.js';
import { textTable, type RawTable } from './raw-table.js';
import { notForSpark, NotTripData, refuseForeignText } from './refusals.js';
import { EXCERPT } from './row-copy.js';
import type { Source } from './source.js';
import { parquetTable } from './spark-parquet.js';

/** So many lines that might be a second header are looked at, those with the fewest digits first. */
const MOST_DOUBTFUL = 1000;

export async function openSparkTable(engine: SparkEngine, source: Source, limit?: number): Promise<RawTable> {
  const { path, archive } = source;
  if (archive) throw notForSpark(path, 'it is in a zip archive');
  // Hadoop unpacks a file by its name.
  if (/\.zstd?$/.test(path)) throw notForSpark(path, 'it is compressed with zstd');
  const first = await engine.query<{ line: string }>(
    `SELECT base64(substring(CAST(value AS BINARY), 1, 100000)) AS line FROM ${filesOf('text', path)} LIMIT ${LOOKAHEAD}`,
  );
  const lines = first.map(({ line }) => Buffer.from(line, 'base64'));
  const start = lines
    .map((line) => line.toString('latin1'))
    .join('\n')
    .slice(0, START);
  const packed = path.endsWith('.gz');
  const format = formatOf(start);
  refuseOtherFormats(path, start);
  refuseForeignText(source, format);
  if (format === 'gzip') throw notForSpark(path, 'it is gzipped twice, or its name doesn’t end in .gz');
  if (format === 'Parquet') {
    if (packed) throw notForSpark(path, 'it is gzipped Parquet');
    return parquetTable(engine, source, limit);
  }
  if (format === 'JSON' && !HEADER_WORD.test(lines.join())) throw new NotTripData(path, 'it is JSON of something else');
  if (format !== 'CSV' && isZoneFile(path)) throw new NotTripData(path, 'it holds zones');
  if (format !== 'CSV') throw notForSpark(path, `it is ${format === 'zip' ? 'a zip archive' : format}`);
  if (utf16Of(start)) throw notForSpark(path, 'it is UTF-16');
  const table = await csvTable(engine, path, lines.map(String), limit);
  return packed ? { ...table, format: 'CSV, gzip' } : table;
}

/** Lines are numbered, checked and counted as csv.ts does it, for files of UTF-8 in which each line is a record. */
async function csvTable(engine: SparkEngine, path: string, first: string[], limit?: number): Promise<RawTable> {
  const header = findHeader(path, first);
  const { names, delimiter, at } = header;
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
  const doubtful = await engine.query<{ line: string }>(
    `SELECT DISTINCT replace(value, '\ufeff', '') AS line FROM ${filesOf('text', path)}
      WHERE ${like('value', `(?i)${HEADER_WORD.source}`)}
        AND (NOT ${like('value', ROW_SIGN.source)} OR size(split(value, '${between}')) >= ${width + 2}) 
      ORDER BY length(regexp_replace(line, '[^0-9]', '')) / length(line) LIMIT ${MOST_DOUBTFUL}`,
  );
  for (const { line } of doubtful.filter((each) => !first.slice(0, at).includes(each.line))) {
    refuseJoinedHeader(path, line, header);
    if (otherHeader(line, header)) throw notForSpark(path, 'it has a second header, with other columns');
  }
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
  return textTable('CSV', names, `SELECT source_row, bad_line, ${cells.join(', ')} FROM (${judged})`);
}
