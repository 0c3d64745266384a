import { InputError } from '../../core/errors.js';
import { FIELDS, type FieldKind, type MatchedColumns } from '../../tlc/columns.js';
import type { DateOrder, DecimalMark, ReadSettings } from '../options.js';
import type { FileAccess, TextStyle } from './file-access.js';
import type { RawTable } from './raw-table.js';

/** The first rows nearly always settle it. Only if they leave it open is the whole file searched. */
const FIRST_ROWS = 5_000;

/** A date's day and month lie within this many characters, even after the name of a weekday. */
const TELLING_LENGTH = 16;

/** A question that some cells leave open and others settle, each kind known by a pattern. */
interface Question<Answer extends string> {
  signs: Record<Answer, string>;
  open: string;
  problem: string;
  remedy: string;
}

const DAY_ONLY = '(1[3-9]|2\\d|3[01])';
const EITHER = '(0?[1-9]|1[0-2])';
const date = (first: string, second: string) => `^\\D*${first}[-/. ]+${second}[-/. ]+\\d\\d`;
const SAME_EITHER_WAY = Array.from({ length: 12 }, (_, at) => date(`0?${at + 1}`, `0?${at + 1}`)).join('|');

const DATE_ORDER: Question<DateOrder> = {
  // Nobody writes the month first between dots.
  signs: { mdy: date(EITHER, DAY_ONLY), dmy: `${date(DAY_ONLY, EITHER)}|^\\D*${EITHER}\\. ?${EITHER}\\. ?\\d\\d` },
  open: date(EITHER, EITHER),
  problem: 'is ambiguous: no date in the file shows whether the month or the day comes first',
  remedy: 'Give --date-order mdy for month first, or --date-order dmy for day first.',
};

const decimals = (mark: string) => `${mark}(\\d{1,2}|\\d{4,})\\D*$|(^|[^\\d.,])0?${mark}\\d{3}\\D*$`;

const DECIMAL_MARK: Question<DecimalMark> = {
  signs: { point: decimals('\\.'), comma: decimals(',') },
  open: '^\\D*[1-9]\\d{0,2},\\d{3}\\D*$',
  problem: 'is ambiguous: no number in the file shows whether its comma marks thousands or decimals',
  remedy: 'Give --decimal point if it marks thousands, or --decimal comma.',
};

/** Finds a file's style from its own cells. Where they leave it open the settings decide, or else it is refused. */
export async function findTextStyle(
  access: FileAccess,
  path: string,
  { sql: rows, columns }: RawTable,
  { fields }: MatchedColumns,
  settings: ReadSettings,
): Promise<TextStyle> {
  const settle = async <Answer extends string>(question: Question<Answer>, kind: FieldKind, given?: Answer) => {
    const positions = [...fields].flatMap(([field, all]) => (FIELDS[field][0] === kind ? all : []));
    const names = positions.filter((at) => columns[at].type === 'VARCHAR').map((at) => `c${at}`);
    if (names.length === 0) return given;
    const cells = `SELECT source_row, ${access.sql.eachOf(names)} AS cell FROM`;
    const ask = (from: string) => weigh(access, question, `${cells} ${from}`);
    let found = await ask(`(${rows} LIMIT ${FIRST_ROWS})`);
    if (found.answer === undefined && found.doubtful) found = await ask(`(${rows})`);
    if ((found.answer ?? given) !== undefined || !found.open) return found.answer ?? given;
    throw new InputError(`${path}, line ${found.line}: "${found.open}" ${question.problem}.`, question.remedy);
  };
  return {
    dateOrder: await settle(DATE_ORDER, 'time', settings.dateOrder),
    decimal: (await settle(DECIMAL_MARK, 'number', settings.decimal)) ?? 'point',
  };
}

/** The answer that more values give, whether any is of the doubtful form, and the first that needs an answer. */
async function weigh<Answer extends string>(
  { engine, sql }: FileAccess,
  { signs, open }: Question<Answer>,
  cells: string,
) {
  const matches = (pattern: string) => sql.matches('cell', pattern);
  const [one, other] = Object.keys(signs) as Answer[];
  const isOpen = `${matches(open)} AND NOT ${matches(SAME_EITHER_WAY)}`;
  // Cells that begin alike say the same, so the patterns are tried on one of each.
  const values = `SELECT min(source_row) AS source_row, min_by(cell, source_row) AS cell
    FROM (${cells}) GROUP BY left(cell, ${TELLING_LENGTH})`;
  const [found] = await engine.query<{ lead: number; doubtful: boolean | null; line: number; open: string | null }>(
    `SELECT count(*) FILTER (WHERE ${matches(signs[one])}) - count(*) FILTER (WHERE ${matches(signs[other])}) AS lead,
        bool_or(${matches(open)}) AS doubtful,
        min(source_row) FILTER (WHERE ${isOpen}) AS line,
        substring(min(lpad(source_row::STRING, 20, '0') || cell) FILTER (WHERE ${isOpen}), 21) AS open
      FROM (${values})`,
  );
  return { ...found, answer: found.lead === 0 ? undefined : found.lead > 0 ? one : other };
}
