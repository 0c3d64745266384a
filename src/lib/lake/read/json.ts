// JSON that holds a record for each trip: in an array, as Open Data's API gives it, or one to a line.

import { InputError } from '../../core/errors.js';
import { matchColumns } from '../../tlc/columns.js';
import { someOf } from '../warnings.js';
import { joinCells } from './csv-cells.js';
import { startOf } from './formats.js';
import { LIMITS } from './limits.js';
import { linesOf, NOT_UTF8, withoutUtf16 } from './lines.js';
import { textTable, type RawTable } from './raw-table.js';
import { checkColumnCount, lineTooLong, NotRead, NotTripData } from './refusals.js';
import { copySql, EXCERPT, writeCopy, type CopyOptions } from './row-copy.js';

const AS_RECORDS = 'Save the trips as an array of records, or one record to a line.';

type Cells = Record<string, unknown>;

export async function openJson(
  path: string,
  blocks: () => AsyncIterable<Buffer>,
  options: CopyOptions,
): Promise<RawTable> {
  const { copy, limit = Infinity } = options;
  const names: string[] = [];
  const warnings = new Set<string>();
  // A record that is spread over lines has nothing but its brace on the first.
  const isByLine = /^[^[{]*\{ *"/.test((await startOf(blocks())).replaceAll('\0', ''));
  const batches = () => (isByLine ? linesOf(path, blocks(), () => warnings.add(NOT_UTF8)) : recordsOf(path, blocks()));
  await writeCopy(options, names, async function* () {
    let [number, rows] = [0, 0];
    for await (const texts of batches()) {
      const numbered = texts.map((text) => ({ text, number: ++number })).filter(({ text }) => text.trim() !== '');
      const records = numbered.slice(0, limit - rows).map((each) => ({ ...each, cells: cellsOf(each.text) }));
      learnNames(path, names, records);
      yield records.map((record) => lineOf(record, names)).join('');
      rows += records.length;
      if (rows >= limit) break;
    }
  }).catch((error: unknown) => {
    // Nothing has shown that this is a file of trips.
    const isUnknown = error instanceof InputError && !(error instanceof NotRead) && names.length === 0;
    throw isUnknown ? new NotRead(error.problem, AS_RECORDS) : error;
  });
  if (names.length === 0) throw new NotTripData(path, 'it is JSON without records', AS_RECORDS);
  const types = names.map(() => 'VARCHAR');
  return textTable('JSON', names, copySql(copy, types), [...warnings]);
}

const isNested = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** Python writes these as they are, though JSON has no such numbers. */
const BARE_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|NaN|-?Infinity/g;
const quoted = (token: string) => (token.startsWith('"') ? token : `"${token}"`);

function cellsOf(text: string): Cells | undefined {
  try {
    const value: unknown = JSON.parse(/NaN|Infinity/.test(text) ? text.replace(BARE_NUMBER, quoted) : text);
    return isNested(value) && !Array.isArray(value) ? (value as Cells) : undefined;
  } catch {
    return undefined;
  }
}

/** Open Data leaves out a key whose value is null, so any record may bring a new one. */
function learnNames(path: string, names: string[], records: { cells?: Cells }[]): void {
  const known = new Set(names);
  for (const { cells } of records) for (const key in cells) known.add(key);
  if (names.length === 0 && known.size > 0) {
    const plain = new Set(
      records.flatMap(({ cells = {} }) => Object.keys(cells).filter((key) => !isNested(cells[key]))),
    );
    if (matchColumns([...plain]).fields.size < 2) {
      const cause = `it is JSON, but not of records with a time and a fare; its keys are ${someOf([...known], 6)}`;
      throw new NotTripData(path, cause, AS_RECORDS);
    }
  }
  for (const key of [...known].slice(names.length)) names.push(key);
  checkColumnCount(path, names.length);
}

function lineOf({ number, text, cells }: { number: number; text: string; cells?: Cells }, names: string[]): string {
  const cellOf = (name: string) => {
    const value = cells && Object.hasOwn(cells, name) ? cells[name] : null;
    return typeof value === 'string' ? value : value === null ? '' : JSON.stringify(value);
  };
  const fault = cells ? '' : `not a JSON record: ${text.slice(0, EXCERPT)}`;
  return `${number},${joinCells([fault, ...names.map(cellOf)], ',')}\n`;
}

/** Text in quotes, which the end of a block may cut short, or a bracket. */
const TOKEN = /"[^"\\]*(?:\\[^][^"\\]*)*(?:"|\\?$)|[[\]{}]/g;

/** The text of each record in one or more arrays, a batch at a time, so that no file is held whole. */
async function* recordsOf(path: string, blocks: AsyncIterable<Buffer>): AsyncGenerator<string[]> {
  const decoder = new TextDecoder();
  let [rest, arrays] = ['', 0];
  for await (const block of withoutUtf16(blocks)) {
    const text = rest + decoder.decode(block, { stream: true });
    const records: string[] = [];
    let [depth, start] = [0, 0];
    for (const { 0: token, index } of text.matchAll(TOKEN)) {
      if (depth === 0) {
        const isBetweenRecords = /^[\s,]*$/.test(text.slice(start, index)) && /^[[\]{]/.test(token);
        if (token === '[') arrays++;
        if (token === ']') arrays--;
        if (!isBetweenRecords || arrays > 1 || arrays < 0) {
          throw new InputError(`${path} is JSON, but not a list of records.`, AS_RECORDS);
        }
        start = token === '{' ? index : index + 1;
      }
      if (token === '{') depth++;
      if (token === '}' && --depth === 0) {
        records.push(text.slice(start, index + 1));
        start = index + 1;
      }
    }
    rest = text.slice(start);
    if ([rest, ...records].some(({ length }) => length > LIMITS.lineBytes)) throw lineTooLong(path, 'record');
    yield records;
  }
  if (arrays > 0 || rest.trim() !== '') throw new Error('its JSON ends too soon');
}
