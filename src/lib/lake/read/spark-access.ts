import { messageOf } from '../../core/errors.js';
import { sparkDialect as dialect } from '../../engine/spark/spark-dialect.js';
import { SparkError } from '../../engine/spark/spark-error.js';
import type { SparkEngine } from '../../engine/spark/spark.js';
import { FIELDS } from '../../tlc/columns.js';
import type { ZoneFiles } from '../../tlc/zones/files.js';
import type { Zone } from '../../tlc/zones/zone.js';
import { isOutOfResources } from '../store/faults.js';
import type { FileAccess, Reading, ReadingSql } from './file-access.js';
import { namesAndCells } from './other-columns.js';
import { parseNumber } from './parse-number.js';
import { parseTime } from './parse-time.js';
import { withPartition } from './partitions.js';
import { notForSpark, refuseIfKnown } from './refusals.js';
import { openSparkTable } from './spark-table.js';

const JAVA_LETTERS: Record<string, string> = {
  Y: 'yyyy',
  m: 'MM',
  b: 'MMM',
  d: 'dd',
  I: 'h',
  M: 'mm',
  S: 'ss',
  p: 'a',
};

const SQL: ReadingSql = {
  matches: (text, pattern) => `regexp_like(${text}, ${dialect.text(pattern)})`,
  eachOf: (values) => `explode(array(${values.join(', ')}))`,
  parseTime: (text, format) =>
    `try_to_timestamp(${text}, '${format.replace(/%(.)/g, (_, letter: string) => JAVA_LETTERS[letter])}')`,
  composed: (text) => text,
  isInfinite: (number) => `abs(${number}) = double('inf')`,
  finite: (number) => `CASE WHEN abs(${number}) < double('inf') THEN ${number} END`,
};

/** So many kinds of unreadable cell are looked at, to tell a spelling from damage. */
const MOST_FAULTS = 5000;

/** A cluster can't call JavaScript, so it refuses a file that needs it, and never reads one differently. */
export function sparkAccess(engine: SparkEngine, known: { zones: readonly Zone[]; zoneFiles: ZoneFiles }): FileAccess {
  return {
    engine,
    sql: SQL,

    // Some files have both `airport_fee` and `Airport_fee`, and pandas writes nanoseconds.
    async reading(work) {
      const set = (on: boolean) =>
        engine.session.configure({
          'spark.sql.caseSensitive': String(on),
          'spark.sql.timestampNanosTypes.enabled': String(on),
        });
      await set(true);
      const result = await work();
      await set(false);
      return result;
    },

    async withTable(source, limit, use) {
      refuseIfKnown(source);
      try {
        return await use(withPartition(dialect, await openSparkTable(engine, source, limit), source.partition));
      } catch (error) {
        if (!(error instanceof SparkError) || isOutOfResources(error)) throw error;
        if (/TIMESTAMP\(NANOS/.test(error.message)) {
          throw notForSpark(source.path, 'its times are in nanoseconds, which Spark reads only from version 4.3');
        }
        throw notForSpark(
          source.path,
          `it is damaged, or of a kind that Spark lacks (${error.condition ?? messageOf(error).slice(0, 120)})`,
        );
      }
    },

    fallbacks: () => Promise.resolve(undefined),

    zoneFunctions({ path }, { fields }) {
      for (const end of ['pickup', 'dropoff'] as const) {
        if (fields.has(`${end}_zone_id`)) continue;
        if (fields.has(`${end}_longitude`) && known.zoneFiles.shapes)
          throw notForSpark(path, 'it has coordinates in place of zones');
        if (fields.has(`${end}_zone`) && known.zones.length > 0)
          throw notForSpark(path, 'it has zone names in place of IDs');
      }
      return Promise.resolve({});
    },

    withOthers(table, positions) {
      const json = `to_json(named_struct(${namesAndCells(dialect, table, positions)}), map('ignoreNullFields', 'false'))`;
      return Promise.resolve(`SELECT *, ${json} AS other_columns FROM (${table.sql})`);
    },

    async write(sql, path, reading) {
      const rows = await engine.writeParquet(sql, path);
      if (reading.table.columns.some(({ type }) => type === 'VARCHAR')) await checkSpellings(engine, path, reading);
      return rows;
    },
  };
}

/** Refuses a file with a cell that Spark found malformed, and that DuckDB would have read. */
async function checkSpellings(engine: SparkEngine, bronze: string, { source, table, fields, style }: Reading) {
  const faults = await engine.query<{ malformed: string }>(
    `SELECT min(malformed) AS malformed FROM ${dialect.parquet([bronze])} WHERE malformed IS NOT NULL
      GROUP BY regexp_replace(malformed, '[0-9]', '0') ORDER BY 1 LIMIT ${MOST_FAULTS}`,
  );
  for (const [field, positions] of fields) {
    for (const { name } of positions.map((at) => table.columns[at])) {
      for (const { malformed } of faults.filter((fault) => fault.malformed.startsWith(`${name}: `))) {
        const cell = malformed.slice(name.length + 2);
        const value = FIELDS[field][0] === 'time' ? parseTime(cell, style.dateOrder) : parseNumber(cell, style.decimal);
        if (value !== null) throw notForSpark(source.path, `its ${name} is written as "${cell}"`);
      }
    }
  }
}
