// CSV readers either stop at a bad line or drop it unseen, and one stray quote makes them swallow the lines after it.
// So each line is checked here and copied, with its number, to a strictly regular file that DuckDB then reads.

import { open } from 'node:fs/promises';
import { plural } from '../../core/format.js';
import type { TaskOptions } from '../../core/progress.js';
import { duckDbDialect, duckDbPath } from '../../engine/duckdb-dialect.js';
import { matchColumns } from '../../tlc/columns.js';
import { countCells, joinCells, splitCells } from './csv-cells.js';
import { LIMITS } from './limits.js';
import { linesOf } from './lines.js';
import type { RawTable } from './raw-table.js';
import { checkColumnCount, NotTripData } from './refusals.js';

const DELIMITERS = [',', ';', '\t', '|'];

/** The header is looked for in this many lines, and a quoted cell may run over as many. */
export const LOOKAHEAD = 50;

/** Text of a malformed line that is kept. */
export const EXCERPT = 300;

const NOT_UTF8 = "some text isn't UTF-8, and was read as Windows-1252; if names look wrong, save it as UTF-8.";

interface Header {
  names: string[];
  delimiter: string;
  /** Its place among the lines, from 0. */
  at: number;
}

export async function openCsv(
  path: string,
  blocks: AsyncIterable<Buffer>,
  { copy, limit = Infinity, task }: { copy: string; limit?: number; task: TaskOptions },
): Promise<RawTable> {
  const output = await open(copy, 'w');
  let records: RecordCopier | undefined;
  let warnings: string[] = [];
  let waiting: string[] = [];
  const copyLines = async (lookahead: number) => {
    records ??= new RecordCopier(findHeader(path, waiting), limit);
    const { text, rest } = records.take(waiting, lookahead);
    waiting = rest;
    await output.writeFile(text);
    return records;
  };
  try {
    for await (const lines of linesOf(path, blocks, () => (warnings = [NOT_UTF8]))) {
      task.signal?.throwIfAborted();
      waiting = waiting.concat(lines);
      if (waiting.length > LOOKAHEAD && (await copyLines(LOOKAHEAD)).isFull) break;
    }
    return tableOf((await copyLines(0)).header, copy, warnings);
  } finally {
    await output.close();
  }
}

/** The line and the delimiter that give the most known names. What stands above it is a title. */
export function findHeader(path: string, lines: readonly string[]): Header {
  let best: (Header & { known: number }) | undefined;
  for (const [at, line] of lines.slice(0, LOOKAHEAD).entries()) {
    for (const delimiter of DELIMITERS.filter((each) => line.includes(each) || each === ',')) {
      const names = (splitCells(line, delimiter) ?? []).map((name) => name.trim());
      const known = matchColumns(names.slice(0, 2 * LIMITS.columns)).fields.size;
      if (known > (best?.known ?? 0)) best = { names, delimiter, at, known };
    }
  }
  if (best === undefined || best.known < 2) {
    const first = lines.find((line) => line.trim() !== '') ?? '';
    const begins = /[^\P{Cc}\t]/u.test(first)
      ? 'it is neither text nor Parquet'
      : `it begins "${first.slice(0, 60).replace(/\s/g, ' ')}"`;
    throw new NotTripData(path, `no header names columns such as pickup_datetime and fare_amount; ${begins}`);
  }
  const names = best.names.slice(0, best.names.findLastIndex((name) => name !== '') + 1);
  checkColumnCount(path, names.length);
  return { ...best, names };
}

/** True of a line with no cells, or only empty ones. */
function isBlank(line: string): boolean {
  return line === '' || (!/[^\s,;|"\p{Cc}]/u.test(line) && !line.replaceAll('""', '').includes('"'));
}

/** Turns lines into regular records: the line's number, what is wrong with it, and one cell for each column. */
class RecordCopier {
  private linesTaken = 0;
  private rows = 0;

  constructor(
    readonly header: Header,
    private readonly limit: number,
  ) {}

  get isFull(): boolean {
    return this.rows >= this.limit;
  }

  /** Copies all but the last `lookahead` lines, which a quoted cell may still run into. */
  take(lines: string[], lookahead: number): { text: string; rest: string[] } {
    const { delimiter, names } = this.header;
    let text = '';
    let at = Math.max(0, this.header.at + 1 - this.linesTaken);
    for (; at < lines.length - lookahead && !this.isFull; at++) {
      const line = lines[at];
      if (isBlank(line)) continue;
      text += `${this.linesTaken + at + 1}${delimiter}`;
      this.rows++;
      if (countCells(line, delimiter) === names.length && !line.includes('"')) {
        text += `${delimiter}${line}\n`;
      } else {
        const { cells, span } = this.recordAt(lines, at);
        text += `${joinCells(this.regular(cells, line), delimiter)}\n`;
        at += span - 1;
      }
    }
    this.linesTaken += at;
    return { text, rest: lines.slice(at) };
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
    const width = this.header.names.length;
    if (cells && cells.length >= width && cells.slice(width).every((cell) => cell.trim() === '')) {
      return ['', ...cells.slice(0, width)];
    }
    const problem = cells ? `${plural(cells.length, 'cell')} where the header has ${width}` : 'a quote is left open';
    return [`${problem}: ${line.slice(0, EXCERPT)}`, ...this.header.names.map(() => '')];
  }
}

function tableOf({ names, delimiter }: Header, copy: string, warnings: string[]): RawTable {
  const types = ["source_row: 'BIGINT'", "bad_line: 'VARCHAR'", ...names.map((_, at) => `c${at}: 'VARCHAR'`)];
  return {
    format: 'CSV',
    columns: names.map((name) => ({ name, type: 'VARCHAR' })),
    sql: `SELECT * FROM read_csv(${duckDbPath(copy)}, columns = {${types.join(', ')}}, auto_detect = false,
      header = false, delim = ${duckDbDialect.text(delimiter)}, quote = '"', escape = '"', new_line = '\\n',
      hive_partitioning = false, max_line_size = ${4 * LIMITS.lineBytes}, buffer_size = ${8 * LIMITS.lineBytes})`,
    zonedTimes: false,
    largeGroups: false,
    synthetic: false,
    warnings,
  };
}
