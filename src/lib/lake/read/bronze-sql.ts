import type { Dialect } from '../../engine/dialect.js';
import { FIELDS, type Field } from '../../tlc/columns.js';
import { BRONZE_COLUMNS, BRONZE_FIELDS, sqlTypeOf, type BronzeField } from '../bronze-schema.js';
import { AT_MIDNIGHT, dayOf, minutesBetweenTimes, withTripHash } from '../clean/derive.js';
import { isWhole, type CellReader } from './cell-sql.js';
import type { FileAccess, Reading, ZoneFunctions } from './file-access.js';
import { ENDS, type Meaning } from './meaning/meaning.js';

/** All that is known of a file once it is open. */
export interface Conversion extends Reading, ZoneFunctions {
  meaning: Meaning;
  cells: CellReader;
}

/**
 * The query that turns a raw table into bronze, and the columns that it can fill.
 * @param service SQL for a row's service.
 */
export async function bronzeSql(
  access: FileAccess,
  reading: Conversion,
  service: string,
): Promise<{ sql: string; fields: BronzeField[] }> {
  const { dialect } = access.engine;
  const { source, table, unknown } = reading;
  const workedOut = workedOutFields(dialect, reading, service);
  const fields = BRONZE_FIELDS.filter((field) => reading.fields.has(field) || field in workedOut);
  const select = BRONZE_FIELDS.map((field) => `${workedOut[field] ?? field} AS ${field}`);
  const sql = unknown.length > 0 ? await access.withOthers(table, unknown) : table.sql;
  const rows = `SELECT ${select.join(', ')}, ${dialect.text(source.name)} AS source_file, source_row, malformed,
      ${unknown.length > 0 ? 'other_columns' : 'NULL'}::STRING AS other_columns
    FROM (${typedRows(dialect, { ...reading, table: { ...table, sql } })})`;
  return { sql: `SELECT ${BRONZE_COLUMNS.join(', ')} FROM (${withTripHash(dialect, rows)})`, fields };
}

/** Every field in its type, and `malformed`: the line's fault, or the first cell that says something unreadable. */
export function typedRows(dialect: Dialect, { table, fields, cells, meaning }: Conversion): string {
  const cellAt = (at: number) => ({ ...table.columns[at], sql: `c${at}` });
  const fault = (at: number, unreadable: string | undefined) =>
    unreadable
      ? `WHEN ${unreadable} THEN ${dialect.text(`${table.columns[at].name}: `)} || left(c${at}::STRING, 100)`
      : '';
  const values: string[] = [];
  const faults: string[] = [];
  for (const [field, positions] of fields) {
    const each = positions.map((at) => cells.value(field, cellAt(at), meaning.units.get(at)?.per));
    values.push(`coalesce(${each.join(', ')}) AS read_${field}`);
    faults.push(...positions.map((at) => fault(at, cells.isUnreadable(field, cellAt(at), `read_${field}`))));
  }
  for (const [end, at] of Object.entries(meaning.clocks)) {
    values.push(`${cells.clock(cellAt(at))} AS ${end}_clock`);
    faults.push(fault(at, `${end}_clock IS NULL AND ${cells.isFilled(cellAt(at))}`));
  }
  const typed = BRONZE_FIELDS.map((field) => {
    const isWholeCode = FIELDS[field][0] === 'code' && fields.get(field)?.map(cellAt).every(isWhole);
    return `${isWholeCode ? `try_cast(read_${field} AS INTEGER)` : typedValue(field, meaning)} AS ${field}`;
  });
  return `SELECT *, ${typed.join(', ')}, CASE WHEN bad_line IS NOT NULL THEN bad_line ${faults.join(' ')} END AS malformed
    FROM (SELECT *, ${values.join(', ')} FROM (${table.sql}))`;
}

function typedValue(field: Field, meaning: Meaning): string {
  const read = `read_${field}`;
  if (!meaning.fields.has(field)) return `NULL::${sqlTypeOf(field)}`;
  // A code with a fraction, such as a mean put in for a missing one, is not rounded to another code.
  if (FIELDS[field][0] === 'code') return `CASE WHEN ${read} = floor(${read}) THEN try_cast(${read} AS INTEGER) END`;
  const end = ENDS.find((each) => field === `${each}_at` && each in meaning.clocks);
  if (!end) return read;
  const time = `${dayOf(read)} + ${end}_clock * INTERVAL '1' SECOND`;
  if (end === 'pickup' || meaning.of(field) !== meaning.of('pickup_at')) return time;
  // With the pickup's date, a time that is much earlier is on the next day.
  const isPast = `${time} + INTERVAL '12' HOUR < ${typedValue('pickup_at', meaning)}`;
  return `CASE WHEN ${isPast} THEN ${time} + INTERVAL '24' HOUR ELSE ${time} END`;
}

/** Fields that the file holds in another form. */
function workedOutFields(dialect: Dialect, reading: Conversion, service: string): Partial<Record<BronzeField, string>> {
  const has = (...wanted: Field[]) => wanted.every((field) => reading.fields.has(field));
  const sql: Partial<Record<BronzeField, string>> = { service };
  if (has('pickup_at', 'dropoff_at')) sql.duration_min = durationSql(dialect, reading.meaning, service);
  for (const end of ENDS) {
    const ways = [
      ...(reading.zoneAt && has(`${end}_longitude`) ? [`${reading.zoneAt}(${end}_longitude, ${end}_latitude)`] : []),
      ...(reading.zoneNamed && has(`${end}_zone`) ? [`${reading.zoneNamed}(${end}_zone)`] : []),
    ];
    if (ways.length > 0) sql[`${end}_zone_id`] = `coalesce(${end}_zone_id, ${ways.join(', ')})::INTEGER`;
  }
  return sql;
}

/** The times give the duration. The file's own serves where they give none or a rougher one, and for for-hire trips. */
function durationSql(dialect: Dialect, { fields, datesOnly, coarseTimes }: Meaning, service: string): string {
  const between = minutesBetweenTimes(dialect);
  const elapsed = datesOnly ? `CASE WHEN NOT ${AT_MIDNIGHT} THEN ${between} END` : between;
  if (!fields.has('duration_min')) return elapsed;
  const own = `coalesce(duration_min, ${elapsed})`;
  if (coarseTimes || service === "'fhvhv'") return own;
  const inMinutes = ENDS.map((end) => `${dialect.epochSeconds(`${end}_at`)} % 60 = 0`).join(' AND ');
  return `CASE WHEN ${service} = 'fhvhv' THEN ${own}
    WHEN duration_min > 0 AND (coalesce(${elapsed}, 0) = 0 OR (${inMinutes} AND abs(duration_min - ${elapsed}) < 1)) THEN duration_min
    ELSE ${elapsed} END`;
}
