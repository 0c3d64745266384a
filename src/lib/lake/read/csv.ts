// CSV readers either stop at a bad line or drop it unseen, and one stray quote makes them swallow the lines after it.
// So each line is checked here and copied, with its number, to a strictly regular file that DuckDB then reads.

import { InputError } from '../../core/errors.js';
import { plural } from '../../core/format.js';
import { countCells, joinCells, splitCells } from './csv-cells.js';
import { findHeader, LOOKAHEAD, otherHeader, placesOf, refuseJoinedHeader, type Header } from './csv-header.js';
import { LIMITS } from './limits.js';
import { linesOf, NOT_UTF8 } from './lines.js';
import { textTable, type RawTable } from './raw-table.js';
import { checkColumnCount, NotRead } from './refusals.js';
import { copySql, EXCERPT, writeCopy, type CopyOptions } from './row-copy.js';

export async function openCsv(
  path: string,
  blocks: () => AsyncIterable<Buffer>,
  options: CopyOptions,
): Promise<RawTable> {
  const names: string[] = [];
  const warnings = new Set<string>();
  let delimiter = ',';
  await writeCopy(options, names, async function* () {
    let records: RecordCopier | undefined;
    let waiting: string[] = [];
    const take = (lookahead: number) => {
      records ??= new RecordCopier(path, findHeader(path, waiting), names, options.limit ?? Infinity);
      delimiter = records.delimiter;
      return records.take(waiting, lookahead);
    };
    try {
      for await (const lines of linesOf(path, blocks(), () => warnings.add(NOT_UTF8))) {
        waiting = waiting.concat(lines);
        if (waiting.length > LOOKAHEAD) yield* take(LOOKAHEAD);
        if (records?.isFull) break;
      }
    } catch (error) {
      // A file that is one long line has shown no sign of trips.
      const isUnknown = error instanceof InputError && !records && waiting.length === 0;
      throw isUnknown ? new NotRead(error.problem, error.remedy) : error;
    }
    yield* take(0);
  });
  const types = names.map(() => 'VARCHAR');
  return textTable('CSV', names, copySql(options.copy, types, delimiter), [...warnings]);
}

/** True of a line with no cells, or only empty ones. */
function isBlank(line: string): boolean {
  return line === '' || (!/[^\s,;|"\p{Cc}]/u.test(line) && !line.replaceAll('""', '').includes('"'));
}

/** Turns lines into regular records: the line's number, what is wrong with it, and one cell for each column. */
class RecordCopier {
  /** That of the copy. */
  readonly delimiter: string;
  private linesTaken = 0;
  private rows = 0;
  private readonly firstRow: number;
  /** Where the cells under the header in force belong. */
  private places: number[] = [];
  /** True if they stand as the copy's do, so that a plain line can be copied as it is. */
  private isAligned = false;

  /** @param names The copy's columns, which grow by those of each header. */
  constructor(
    private readonly path: string,
    private header: Header,
    private readonly names: string[],
    private readonly limit: number,
  ) {
    this.delimiter = header.delimiter;
    this.firstRow = header.at + 1;
    this.follow(header);
  }

  get isFull(): boolean {
    return this.rows >= this.limit;
  }

  /** Takes out and copies all but the last `lookahead` lines, which a quoted cell may still run into. */
  *take(lines: string[], lookahead: number): Generator<string> {
    const { delimiter, names } = this;
    let text = '';
    let at = Math.max(0, this.firstRow - this.linesTaken);
    for (; at < lines.length - lookahead && !this.isFull; at++) {
      const line = lines[at];
      if (isBlank(line)) continue;
      const header = otherHeader(line, this.header);
      if (header) {
        yield text;
        text = '';
        this.follow(header);
        continue;
      }
      text += `${this.linesTaken + at + 1}${delimiter}`;
      this.rows++;
      if (this.isAligned && countCells(line, delimiter) === names.length && !line.includes('"')) {
        text += `${delimiter}${line}\n`;
      } else {
        const { cells, span } = this.recordAt(lines, at);
        text += `${joinCells(this.regular(cells, line), delimiter)}\n`;
        at += span - 1;
      }
    }
    this.linesTaken += at;
    lines.splice(0, at);
    yield text;
  }

  private follow(header: Header): void {
    this.header = header;
    this.places = placesOf(header, this.names);
    checkColumnCount(this.path, this.names.length);
    this.isAligned = header.delimiter === this.delimiter && this.names.every((_, at) => this.places[at] === at);
  }

  /** A quoted cell may hold line breaks, but not other trips: then the quote is a stray one, and spoils one line only. */
  private recordAt(lines: readonly string[], at: number): { cells?: string[]; span: number } {
    const { delimiter, names } = this.header;
    const own = splitCells(lines[at], delimiter);
    if (own) return { cells: own, span: 1 };
    const isWhole = (line: string) => countCells(line, delimiter) >= names.length;
    for (let span = 2; span <= LOOKAHEAD && at + span <= lines.length; span++) {
      const run = lines.slice(at, at + span);
      const record = run.join('\n');
      if (run.filter(isWhole).length > 1 || record.length > LIMITS.lineBytes) break;
      const cells = splitCells(record, delimiter);
      if (cells) return cells.length >= names.length ? { cells, span } : { span: 1 };
    }
    return { span: 1 };
  }

  private regular(cells: string[] | undefined, line: string): string[] {
    const width = this.places.length;
    const record = ['', ...this.names.map(() => '')];
    if (cells && cells.length >= width && cells.slice(width).every((cell) => cell.trim() === '')) {
      this.places.forEach((place, at) => (record[place + 1] = cells[at]));
      return record;
    }
    refuseJoinedHeader(this.path, line, this.header);
    const problem = cells ? `${plural(cells.length, 'cell')} where the header has ${width}` : 'a quote is left open';
    return record.with(0, `${problem}: ${line.slice(0, EXCERPT)}`);
  }
}
