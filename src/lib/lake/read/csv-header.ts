import { InputError } from '../../core/errors.js';
import { matchColumns, nameKey } from '../../tlc/columns.js';
import { splitCells } from './csv-cells.js';
import { LIMITS } from './limits.js';
import { checkColumnCount, NotTripData } from './refusals.js';

const DELIMITERS = [',', ';', '\t', '|'];

/** The header is looked for in this many lines, and a quoted cell may run over as many. */
export const LOOKAHEAD = 50;

/** Every header has one of these words, and nearly every row a time or an amount. Few lines need a closer look. */
export const HEADER_WORD = /pickup|fare|dist|total|miles/i;
export const ROW_SIGN = /\d[:.]\d\d/;

export interface Header {
  names: string[];
  delimiter: string;
  /** Its place among the lines, from 0. */
  at: number;
}

/** The line and the delimiter that give the most known names. What stands above it is a title, unless it has rows. */
export function findHeader(path: string, lines: readonly string[]): Header {
  const best = bestHeader(lines.slice(0, LOOKAHEAD));
  const header = firstWithRows(lines.slice(0, best?.at ?? 0)) ?? best;
  if (header === undefined) {
    const first = lines.find((line) => line.trim() !== '') ?? '';
    const begins = /[^\P{Cc}\t]/u.test(first)
      ? 'it is neither text nor Parquet'
      : `it begins "${first.slice(0, 60).replace(/\s/g, ' ')}"`;
    throw new NotTripData(path, `no header names columns such as pickup_datetime and fare_amount; ${begins}`);
  }
  checkColumnCount(path, header.names.length);
  return header;
}

function firstWithRows(lines: readonly string[]): Header | undefined {
  for (const [at, line] of lines.entries()) {
    const [header, next = ''] = [bestHeader([line]), lines.slice(at + 1).find((each) => each.trim() !== '')];
    const cells = (header && splitCells(next, header.delimiter)) ?? [];
    if (header && cells.length >= header.names.length && numbersIn(cells) >= 2) return { ...header, at };
  }
  return undefined;
}

const numbersIn = (cells: readonly string[]) => cells.filter((cell) => /^\s*[-$]?\d/.test(cell)).length;

function bestHeader(lines: readonly string[]): Header | undefined {
  let best = { names: [''], delimiter: ',', at: 0, known: 0 };
  for (const [at, line] of lines.entries()) {
    for (const delimiter of DELIMITERS.filter((each) => line.includes(each))) {
      const names = (splitCells(line, delimiter) ?? []).map((name) => name.trim());
      const known = matchColumns(names.slice(0, 2 * LIMITS.columns)).fields.size;
      if (known > best.known) best = { names, delimiter, at, known };
    }
  }
  const names = best.names.slice(0, best.names.findLastIndex((name) => name !== '') + 1);
  return best.known < 2 ? undefined : { ...best, names };
}

/** The header that a later line is, as when files are joined with `cat`, if it differs from the one in force. */
export function otherHeader(line: string, current: Header): Header | undefined {
  const header = !ROW_SIGN.test(line) && HEADER_WORD.test(line) ? bestHeader([line]) : undefined;
  if (header === undefined) return undefined;
  const isSame = header.delimiter === current.delimiter && keysOf(header.names) === keysOf(current.names);
  return isSame || numbersIn(header.names) >= matchColumns(header.names).fields.size ? undefined : header;
}

const keysOf = (names: readonly string[]) => names.map(nameKey).join();

/** Refuses a line that runs on into another header, as when the first of two joined files lacks its last line end. */
export function refuseJoinedHeader(path: string, line: string, { names, delimiter }: Header): void {
  if (!HEADER_WORD.test(line)) return;
  const rest = (splitCells(line, delimiter) ?? []).slice(names.length).map((name) => name.trim());
  if (matchColumns(rest).fields.size < 2 || keysOf(rest) === keysOf(names.slice(1))) return;
  throw new InputError(
    `${path} has a second header, with other columns, at the end of the row that begins "${line.slice(0, 40)}".`,
    'Put a line break before it, or name the files that were joined.',
  );
}

/** Where each of a header's columns is among all those of a file, to which its new ones are added. */
export function placesOf(header: Header, all: string[]): number[] {
  const free: (string | undefined)[] = all.map(nameKey);
  return header.names.map((name) => {
    const at = free.indexOf(nameKey(name));
    if (at < 0) return all.push(name) - 1;
    free[at] = undefined;
    return at;
  });
}
