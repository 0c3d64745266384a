// The SQL for the value of a cell. An engine reads the usual spellings itself, and DuckDB calls JavaScript for the rest.

import { CODE_WORDS, STORED_WORDS } from '../../tlc/code-words.js';
import { LICENSES } from '../../tlc/codes.js';
import { sqlNumber } from '../../engine/dialect.js';
import { FIELDS, type Field } from '../../tlc/columns.js';
import type { FileAccess, TextStyle } from './file-access.js';
import { spanSql } from './span-sql.js';

/** A column of a raw table. */
export interface Cell {
  sql: string;
  type: string;
}

/** How a file's cells are read. */
export interface CellReader {
  /**
   * The field's value: null if the cell is blank or can't be read. A code may still have a fraction.
   * @param per So many of the column's unit make one of the field's.
   */
  value(field: Field, cell: Cell, per?: number): string;
  /** The seconds since midnight of a time of day. */
  clock(cell: Cell): string;
  /** Holds if the cell says something. */
  isFilled(cell: Cell): string;
  /** Holds if the cell spoils its row: it says something, yet `value` is null. Nothing if it never can. */
  isUnreadable(field: Field, cell: Cell, value: string): string | undefined;
}

/** What programs write for a missing value. */
export const BLANKS = [
  '',
  'na',
  'n/a',
  '#n/a',
  '<na>',
  'nan',
  'nat',
  'null',
  '(null)',
  'none',
  '\\n',
  '-',
  '–',
  '—',
  '?',
  '.',
];

const [NAN, INFINITY] = ["CAST('nan' AS DOUBLE)", "CAST('inf' AS DOUBLE)"];

const ISO_TIME = '\\d{4}-\\d\\d-\\d\\d[ T]\\d\\d:\\d\\d:\\d\\d(?:\\.\\d+)?';

/** NYC Open Data's spellings, which come by the million: a shape for LIKE, and a format. The second is month first. */
const OPEN_DATA_TIMES = [
  ['____ ___ __ %M', '%Y %b %d %I:%M:%S %p'],
  ['__/__/____ %M', '%m/%d/%Y %I:%M:%S %p'],
];

export const isWhole = ({ type }: Cell) => /^U?(TINY|SMALL|BIG|HUGE)?INT(EGER)?$/.test(type);
const isNumeric = (cell: Cell) => isWhole(cell) || /^(FLOAT|DOUBLE|DECIMAL\(.*\))$/.test(cell.type);
const isTime = ({ type }: Cell) => /^(TIMESTAMP[\w ]*|DATE)$/.test(type);
const textOf = ({ sql, type }: Cell) => (type === 'VARCHAR' ? sql : `CAST(${sql} AS STRING)`);
const trimmed = (cell: Cell) => `trim(replace(replace(${textOf(cell)}, '\u00a0', ' '), '\t', ' '))`;
const wordOf = (cell: Cell) => `lower(${trimmed(cell)})`;

export async function cellReader(access: FileAccess, style: TextStyle): Promise<CellReader> {
  const [{ dialect }, { sql }] = [access.engine, access];
  const fallbacks = await access.fallbacks(style);
  const blanks = `(${BLANKS.map((blank) => dialect.text(blank)).join(', ')})`;

  const number = (cell: Cell, words: readonly [number, string][] = []) => {
    if (isWhole(cell)) return `CAST(${cell.sql} AS DOUBLE)`;
    if (cell.type !== 'FLOAT' && isNumeric(cell)) return sql.finite(`${cell.sql}::DOUBLE`);
    // A FLOAT goes by its text too, so that 8.9 doesn't become 8.8999996.
    const text = textOf(cell);
    const hasComma = style.decimal === 'comma' && cell.type !== 'FLOAT';
    const usual = hasComma ? `CASE WHEN NOT contains(${text}, '.') THEN replace(${text}, ',', '.') END` : text;
    const finite = `nullif(nullif(nullif(try_cast(${usual} AS DOUBLE), ${NAN}), ${INFINITY}), -${INFINITY})`;
    // The dictionary itself writes "1= Credit card".
    const numbered = `try_cast(regexp_extract(${wordOf(cell)}, '^([0-9]+) *[-=:.)]? *[a-z]', 1) AS DOUBLE)`;
    const spelled = words.map(([code, pattern]) => `WHEN ${sql.matches(wordOf(cell), pattern)} THEN ${code}`);
    const word = spelled.length > 0 ? `CASE ${spelled.join(' ')} ELSE ${numbered} END, ` : '';
    return `coalesce(${finite}, ${word}${fallbacks?.number(text) ?? 'NULL'})`;
  };

  const time = (cell: Cell) => {
    if (isTime(cell)) {
      const local = `try_cast(${cell.sql} AS TIMESTAMP)`;
      return `CASE WHEN ${local} BETWEEN TIMESTAMP '0001-01-01' AND TIMESTAMP '9999-12-31' THEN ${local} END`;
    }
    const text = textOf(cell);
    const openData = OPEN_DATA_TIMES.slice(0, style.dateOrder === 'mdy' ? 2 : 1);
    return `coalesce(CASE
        WHEN ${text} LIKE '____-__-_____:__:__' OR ${text} LIKE '____-__-__' THEN try_cast(${text} AS TIMESTAMP)
        ${openData.map(([shape, format]) => `WHEN ${text} LIKE '${shape}' THEN ${sql.parseTime(text, format)}`).join(' ')}
        WHEN ${sql.matches(text, `^${ISO_TIME}(Z| UTC|[+-]\\d\\d(:\\d\\d)?)?$`)}
        THEN try_cast(regexp_extract(${text}, ${dialect.text(ISO_TIME)}, 0) AS TIMESTAMP) END,
      ${fallbacks?.time(text) ?? 'NULL'})`;
  };

  const flag = (cell: Cell) =>
    `CASE ${textOf(cell)} WHEN 'N' THEN false WHEN 'Y' THEN true
      ELSE coalesce(try_cast(regexp_replace(${trimmed(cell)}, '[.,]0+$', '') AS BOOLEAN), CASE
        WHEN ${sql.matches(wordOf(cell), STORED_WORDS.yes)} THEN true WHEN ${sql.matches(wordOf(cell), STORED_WORDS.no)} THEN false END) END`;

  const text = (cell: Cell) => `CASE WHEN ${wordOf(cell)} NOT IN ${blanks} THEN ${sql.composed(trimmed(cell))} END`;

  const companies = Object.entries(LICENSES).map(([license, name]) => `WHEN '${name.toLowerCase()}' THEN '${license}'`);
  const isFilled = (cell: Cell) => `${wordOf(cell)} NOT IN ${blanks}`;

  return {
    value(field, cell, per = 1) {
      const kind = FIELDS[field][0];
      const converted = (value: string) => (per === 1 ? value : `${value} / ${sqlNumber(per)}`);
      if (field === 'duration_min' && !isNumeric(cell)) {
        const { minutes, sixtieths } = spanSql(access, wordOf(cell));
        const isPlain = `NOT ${sql.matches(textOf(cell), '(?i)[:dhms]')}`;
        return `CASE WHEN ${isPlain} THEN ${converted(number(cell))} ELSE coalesce(${minutes}, ${converted(sixtieths)}) END`;
      }
      if (field === 'license') return `CASE lower(${textOf(cell)}) ${companies.join(' ')} ELSE ${text(cell)} END`;
      if (kind !== 'code') return converted({ number, time, flag, text }[kind](cell));
      return isNumeric(cell) ? cell.sql : number(cell, CODE_WORDS[field]);
    },
    clock: (cell) => spanSql(access, wordOf(cell)).clockSeconds,
    isFilled,
    isUnreadable(field, cell, value) {
      const kind = FIELDS[field][0];
      if (field in CODE_WORDS || kind === 'flag' || kind === 'text') return undefined;
      if (isNumeric(cell) && kind !== 'time') return isWhole(cell) ? undefined : sql.isInfinite(`${cell.sql}::DOUBLE`);
      const filled = `${value} IS NULL AND ${cell.sql} IS NOT NULL`;
      return isTime(cell) ? filled : `${filled} AND ${isFilled(cell)}`;
    },
  };
}
