// What a column of text holds, judged by all its cells. What is ambiguous is refused, and what is mixed stays text.

import { InputError } from '../../core/errors.js';
import { warn, type TaskOptions } from '../../core/progress.js';
import type { LocalTable, Value } from '../../engine/engine.js';
import { DATE_ORDERS, DECIMAL_MARKS, type ReadSettings, type DecimalMark } from '../options.js';
import { parseNumber } from '../read/parse-number.js';
import { parseTime } from '../read/parse-time.js';

interface TextColumn extends ReadSettings {
  path: string;
  name: string;
  cells: string[];
  lines: number[];
  /** All the file's cells, which may settle what this column's leave open. */
  records: string[][];
  /** Whether the join's condition names it. */
  isKey: boolean;
  task: TaskOptions;
  /** What to do about an ambiguous cell. Default: give the join an option. */
  remedy?: string;
}

type Reader = (cell: string) => number | boolean | null;

const MISSING = /^(|na|n\/a|#n\/a|nan|nat|null|none|\\n|-|–)$/i;
const ANSWERS = new Map([
  ...['true', 'yes', 'y'].map((word) => [word, true] as const),
  ...['false', 'no', 'n'].map((word) => [word, false] as const),
]);
const DATED_NAME = /(^|[\W_])(date|day|time|timestamp|datetime|at|hour)([\W_]|$)/i;
/** Codes such as 007, and numbers too long to hold exactly, would change as numbers. */
const CODE = /^(0\d+|\d{16,})$/;
/** A unit that every cell of a column ends in is no part of its numbers. */
const UNIT = /(?<=\d) ?(mm|cm|in|km|mi|miles|mph|km\/h|min|°[CF]?|%)$/;
const DAY_MICROSECONDS = 86_400e6;

export function typedColumn(column: TextColumn): { type: LocalTable['columns'][number]['type']; values: Value[] } {
  const { path, name, cells, lines, isKey, task } = column;
  const known = [...new Set(cells.filter((cell) => !MISSING.test(cell)))];
  const valuesBy = <Result extends Value>(read: (cell: string) => Result) =>
    cells.map((cell) => (MISSING.test(cell) ? null : read(cell)));
  const readers = {
    'a date': () => timeReader(column, known),
    'a number': () => numberReader(column, known),
    'a yes or a no': (): Reader => (cell) => ANSWERS.get(cell.toLowerCase()) ?? null,
  };
  for (const [kind, readerOf] of Object.entries(readers)) {
    const read = readerOf();
    const others = known.filter((cell) => read(cell) === null);
    if (others.length * 2 >= known.length) continue;
    if (others.length > 0) {
      const problem = `${path}, line ${lines[cells.indexOf(others[0])]}: "${others[0]}" is not ${kind}, as most of ${name} is.`;
      if (isKey && kind === 'a date') throw new InputError(problem, 'Mend or remove that line.');
      warn(task, `${problem} The column was read as text.`);
      break;
    }
    const values = valuesBy(read);
    if (kind === 'a yes or a no') return { type: 'BOOLEAN', values };
    const areAll = (test: (value: number) => boolean) => values.every((value) => value === null || test(Number(value)));
    if (kind === 'a number') return { type: areAll(Number.isSafeInteger) ? 'BIGINT' : 'DOUBLE', values };
    const areDays = areAll((time) => time % DAY_MICROSECONDS === 0);
    const written = (cell: string) => new Date(Number(read(cell)) / 1000).toISOString().slice(0, areDays ? 10 : 23);
    return { type: areDays ? 'DATE' : 'TIMESTAMP', values: valuesBy(written) };
  }
  return { type: 'STRING', values: cells.map((cell) => cell || null) };
}

function timeReader(column: TextColumn, known: string[]): Reader {
  // A bare number is a date, as 20230131 or a spreadsheet's 44957, only under a name that says so.
  const canBeTime = (cell: string) => DATED_NAME.test(column.name) || parseNumber(cell, 'point') === null;
  const readAs = (order: (typeof DATE_ORDERS)[number]) => (cell: string) =>
    canBeTime(cell) ? parseTime(cell, order) : null;
  const dated = known.filter((cell) => readAs('mdy')(cell) !== null);
  const parts = dated.map((cell) => /^\D*(\d\d?)([-/. ])+(\d\d?)[-/. ]+\d\d/.exec(cell) ?? []);
  // Nobody writes the month first between dots.
  if (parts.some(([, first, mark]) => Number(first) > 12 || mark === '.')) return readAs('dmy');
  if (parts.some(([, , , second]) => Number(second) > 12)) return readAs('mdy');
  return settled(column, dated, { readAs, choices: DATE_ORDERS, given: column.dateOrder, option: 'dateOrder' });
}

function numberReader(column: TextColumn, known: string[]): Reader {
  const units = new Set(known.map((cell) => UNIT.exec(cell)?.[1]));
  const bare = (cell: string) => (units.size === 1 ? cell.replace(UNIT, '') : cell);
  const readAs = (mark: DecimalMark) => (cell: string) => (CODE.test(cell) ? null : parseNumber(bare(cell), mark));
  const numbers = known.filter((cell) => readAs('point')(cell) !== null);
  if (numbers.length === 0) return readAs('point');
  const told = markIn(numbers.map(bare)) ?? column.decimal ?? markIn(column.records.flat());
  const given = told ?? (numbers.some((cell) => cell.includes(',')) ? undefined : 'point');
  return settled(column, numbers, { readAs, choices: DECIMAL_MARKS, given, option: 'decimal' });
}

/** The mark of decimals, if a cell shows it: by a fraction not of three digits, or by two groups of thousands. */
function markIn(cells: readonly string[]): DecimalMark | undefined {
  const shows = (decimals: string, thousands: string) => {
    const pattern = new RegExp(`[${decimals}](\\d\\d?|\\d{4,})\\D*$|^\\D*0[${decimals}]|([${thousands}]\\d{3}){2}`);
    return cells.some((cell) => pattern.test(cell) && parseNumber(cell, 'point') !== null);
  };
  return shows(',', '.') ? 'comma' : shows('.', ',') ? 'point' : undefined;
}

/** The reader for the choice that was given, or for either if they agree on every cell. */
function settled<Choice extends string>(
  { path, cells, lines, remedy }: TextColumn,
  readable: string[],
  question: { readAs: (choice: Choice) => Reader; choices: readonly Choice[]; given?: Choice; option: string },
): Reader {
  const { readAs, choices, given, option } = question;
  const [one, other] = choices.map(readAs);
  const open = given ? undefined : readable.find((cell) => one(cell) !== other(cell));
  if (open === undefined) return given ? readAs(given) : one;
  throw new InputError(
    `${path}, line ${lines[cells.indexOf(open)]}: "${open}" is ambiguous, and no other cell of its column settles it.`,
    remedy ?? `Give the option ${choices.map((choice) => `${option}: '${choice}'`).join(' or ')}.`,
  );
}
