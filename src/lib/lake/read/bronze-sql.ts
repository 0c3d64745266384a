import type { Dialect } from '../../engine/dialect.js';
import { FIELDS, nameKey, type Field } from '../../tlc/columns.js';
import type { Service } from '../../tlc/services.js';
import { BRONZE_FIELDS, KM_PER_MILE, sqlTypeOf, type BronzeField } from '../bronze-schema.js';
import { minutesBetweenTimes, withTripHash } from '../clean/derive.js';
import type { CellReader } from './cell-sql.js';
import type { FileAccess, Reading, ReadingSql, ZoneFunctions } from './file-access.js';

/** All that is known of a file once it is open. */
interface Conversion extends Reading, ZoneFunctions {
  cells: CellReader;
  /** The service of rows that don't tell their own. */
  service: Service;
}

/** The query that turns a raw table into bronze, and the columns that it can fill. */
export function bronzeSql(access: FileAccess, reading: Conversion): { sql: string; fields: BronzeField[] } {
  const { dialect } = access.engine;
  const { source, table, unknown } = reading;
  const workedOut = workedOutFields(access, reading);
  const fields = BRONZE_FIELDS.filter((field) => reading.fields.has(field) || field in workedOut);
  const select = BRONZE_FIELDS.map((field) => `${workedOut[field] ?? field} AS ${field}`);
  const others = unknown.map((at) => `${dialect.text(table.columns[at].name)}, c${at}`);
  const rows = `SELECT ${select.join(', ')}, ${dialect.text(source.name)} AS source_file, source_row, malformed,
      ${others.length > 0 ? access.sql.jsonObject(others.join(', ')) : 'NULL'}::STRING AS other_columns
    FROM (${typedRows(dialect, reading)})`;
  const columns = [...BRONZE_FIELDS, 'source_file', 'source_row', 'malformed', 'other_columns', 'trip_hash'];
  return { sql: `SELECT ${columns.join(', ')} FROM (${withTripHash(dialect, rows)})`, fields };
}

/** Every field in its type, and `malformed`: the line's fault, or the first cell that says something unreadable. */
function typedRows(dialect: Dialect, { table, fields, cells }: Conversion): string {
  const cellsOf = (field: Field) => (fields.get(field) ?? []).map((at) => ({ ...table.columns[at], sql: `c${at}` }));
  const values = [...fields.keys()].map(
    (field) =>
      `coalesce(${cellsOf(field)
        .map((cell) => cells.value(field, cell))
        .join(', ')}) AS read_${field}`,
  );
  const faults = [...fields.keys()].flatMap((field) =>
    cellsOf(field).flatMap((cell) => {
      const unreadable = cells.isUnreadable(field, cell, `read_${field}`);
      const what = `${dialect.text(`${cell.name}: `)} || left(${cell.sql}::STRING, 100)`;
      return unreadable === undefined ? [] : `WHEN ${unreadable} THEN ${what}`;
    }),
  );
  const typed = (Object.keys(FIELDS) as Field[]).map((field) => {
    const read = `read_${field}`;
    if (!fields.has(field)) return `NULL::${sqlTypeOf(field)} AS ${field}`;
    // A code with a fraction, such as a mean put in for a missing one, is not rounded to another code.
    if (FIELDS[field][0] === 'code')
      return `CASE WHEN ${read} = floor(${read}) THEN try_cast(${read} AS INTEGER) END AS ${field}`;
    return `${read} AS ${field}`;
  });
  return `SELECT *, ${typed.join(', ')}, CASE WHEN bad_line IS NOT NULL THEN bad_line ${faults.join(' ')} END AS malformed
    FROM (SELECT *, ${values.join(', ')} FROM (${table.sql}))`;
}

/** Fields that the file holds in another form. */
function workedOutFields(access: FileAccess, reading: Conversion): Partial<Record<BronzeField, string>> {
  const has = (...wanted: Field[]) => wanted.every((field) => reading.fields.has(field));
  const sql: Partial<Record<BronzeField, string>> = { service: serviceSql(access.sql, reading) };
  if (has('distance_km')) sql.distance_miles = `coalesce(distance_miles, distance_km / ${KM_PER_MILE}e0)`;
  if (has('pickup_at', 'dropoff_at')) sql.duration_min = minutesBetweenTimes(access.engine.dialect);
  if (has('duration_sec')) sql.duration_min = `coalesce(duration_sec / 60, ${sql.duration_min ?? 'duration_min'})`;
  for (const end of ['pickup', 'dropoff'] as const) {
    const ways = [
      ...(reading.zoneAt && has(`${end}_longitude`) ? [`${reading.zoneAt}(${end}_longitude, ${end}_latitude)`] : []),
      ...(reading.zoneNamed && has(`${end}_zone`) ? [`${reading.zoneNamed}(${end}_zone)`] : []),
    ];
    if (ways.length > 0) sql[`${end}_zone_id`] = `coalesce(${end}_zone_id, ${ways.join(', ')})::INTEGER`;
  }
  return sql;
}

/** A file may mix services: by a column that names them, or by having both kinds of cab's pickup columns. */
function serviceSql(sql: ReadingSql, { fields, table, service }: Conversion): string {
  const cases = fields.has('service')
    ? [
        "WHEN service ILIKE '%yellow%' THEN 'yellow'",
        "WHEN service ILIKE '%green%' THEN 'green'",
        `WHEN ${sql.matches('service', '(?i)fhv|uber|lyft')} THEN 'fhvhv'`,
      ]
    : [];
  const pickups = fields.get('pickup_at') ?? [];
  for (const at of pickups.length > 1 ? pickups : []) {
    const cab = /^[tl]pep/.exec(nameKey(table.columns[at].name))?.[0];
    if (cab) cases.push(`WHEN c${at} IS NOT NULL THEN '${cab === 'tpep' ? 'yellow' : 'green'}'`);
  }
  return cases.length > 0 ? `CASE ${cases.join(' ')} ELSE '${service}' END` : `'${service}'`;
}
