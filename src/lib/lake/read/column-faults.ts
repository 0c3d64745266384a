// Which of a file's columns came to little in bronze, and why.

import { percent } from '../../core/format.js';
import type { Engine } from '../../engine/engine.js';
import { FIELDS, type Field } from '../../tlc/columns.js';
import { valueCounts } from '../filled-columns.js';
import { typedRows, type Conversion } from './bronze-sql.js';
import { isWhole } from './cell-sql.js';
import { ENDS } from './meaning/meaning.js';

/** Analyses lean on these. Others, such as `ehail_fee`, are empty in TLC's own files. */
const EXPECTED: readonly Field[] = [
  ...(['pickup_at', 'dropoff_at', 'pickup_zone_id', 'dropoff_zone_id', 'distance_miles'] as const),
  ...(['passengers', 'payment_type', 'fare', 'tip', 'total'] as const),
];

/** A column is spoken of if one row in this many gets nothing from what it says. */
const ONE_IN = 3;

/** Two in five green trips of late 2020 have no passengers or payment type, so fewer empty cells are nothing odd. */
const MOSTLY_EMPTY = 0.75;

/** Cells that may say something and yet give no value. */
interface Suspect {
  field: Field;
  name: string;
  cell: string;
  where: string;
}

/** Warnings of the columns that are unreadable or empty. Only a code that is often null has the source read again. */
export async function columnFaults(
  engine: Engine,
  reading: Conversion,
  { path, rows, fields }: { path: string; rows: number; fields: readonly Field[] },
): Promise<string[]> {
  if (rows === 0) return [];
  const { meaning, cells, table, zoneNamed } = reading;
  const bronze = engine.dialect.parquet([path]);
  const filled = await valueCounts(engine, path, ['malformed', ...fields]);
  if (ONE_IN * filled('malformed') >= rows) return [await leadingFault(engine, bronze, rows)];

  const codes: Suspect[] = [];
  const zones: Suspect[] = [];
  const empty = new Map<Field, string>();
  for (const field of fields.filter((each) => ONE_IN * (rows - filled(each)) >= rows)) {
    const end = ENDS.find((each) => field === `${each}_zone_id`);
    const [at, named] = [meaning.of(field), end && meaning.of(`${end}_zone`)];
    if (zoneNamed && named !== undefined) {
      zones.push({ field, name: meaning.names[named], cell: `${end}_zone`, where: `${end}_zone IS NOT NULL` });
    }
    if (at === undefined) continue;
    const cell = { ...table.columns[at], sql: `c${at}` };
    if (['code', 'flag'].includes(FIELDS[field][0]) && !isWhole(cell)) {
      codes.push({
        field,
        name: cell.name,
        cell: cell.sql,
        where: `${cell.sql} IS NOT NULL AND ${cells.isFilled(cell)}`,
      });
    }
    const share = 1 - filled(field) / rows;
    const hasOtherPlaces = named !== undefined || (end && meaning.fields.has(`${end}_longitude`));
    if (share > MOSTLY_EMPTY && EXPECTED.includes(field) && !hasOtherPlaces) {
      empty.set(field, `${cell.name.trim()} is empty in ${percent(share, 0)} of the rows.`);
    }
  }
  // Most such codes are simply empty, which a count shows without a cell being read.
  const counts = codes.map(({ cell }) => `count(${cell}) AS ${cell}`).join(', ');
  const [written] = counts ? await engine.query<Record<string, number>>(`SELECT ${counts} FROM (${table.sql})`) : [];
  const worded = codes.filter(({ field, cell }) => ONE_IN * (written[cell] - filled(field)) >= rows);
  const unread = [
    ...(await unreadCells(engine, `(${typedRows(engine.dialect, reading)})`, worded, rows)),
    ...(await unreadCells(engine, bronze, zones, rows)),
  ];
  return [...new Map([...empty, ...unread]).values()];
}

async function leadingFault(engine: Engine, bronze: string, rows: number): Promise<string> {
  const [{ trips, fault }] = await engine.query<{ trips: number; fault: string }>(
    `SELECT count(*) AS trips, min_by(left(malformed, 120), source_row) AS fault FROM ${bronze}
      WHERE malformed IS NOT NULL GROUP BY split_part(malformed, ': ', 1) ORDER BY 1 DESC, 2 LIMIT 1`,
  );
  return `${percent(trips / rows, 0)} of the rows can't be read, as in ${fault.replace(/: (.*)/s, ': "$1"')}.`;
}

async function unreadCells(
  engine: Engine,
  from: string,
  suspects: Suspect[],
  rows: number,
): Promise<[Field, string][]> {
  if (suspects.length === 0) return [];
  const quoted = suspects.map(
    ({ field, cell, where }, at) =>
      `CASE WHEN ${field} IS NULL THEN CASE WHEN ${where} THEN left(CAST(${cell} AS STRING), 100) END END AS cell${at}`,
  );
  const sums = suspects.map((_, at) => `count(cell${at}) AS rows${at}, min(cell${at}) AS cell${at}`);
  const [found] = await engine.query<Record<`rows${number}`, number> & Record<`cell${number}`, string>>(
    `SELECT ${sums.join(', ')} FROM (SELECT ${quoted.join(', ')} FROM ${from})`,
  );
  return suspects.flatMap(({ field, name }, at): [Field, string][] => {
    const [unread, cell] = [found[`rows${at}`], found[`cell${at}`]];
    const warning = `${name.trim()} gives no ${field} in ${percent(unread / rows, 0)} of the rows, which have cells such as "${cell}".`;
    return ONE_IN * unread >= rows ? [[field, warning]] : [];
  });
}
