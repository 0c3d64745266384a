import { InputError } from '../../core/errors.js';
import { plural } from '../../core/format.js';
import { splitCells } from '../read/csv-cells.js';

const DELIMITERS = [',', ';', '\t', '|'];
const LOOKAHEAD = 50;

/**
 * The names and cells of a small CSV file, and the line on which each record starts. A title, empty lines and repeats
 * of the header are passed over.
 * @param keys Words in lower case, of which the header should hold some.
 */
export function csvRecords(path: string, text: readonly string[], keys: readonly string[]) {
  const { at: headerAt, delimiter, cells: header } = findHeader(path, text, keys);
  const records: string[][] = [];
  const lines: number[] = [];
  for (let at = headerAt + 1; at < text.length; at++) {
    const line = at + 1;
    let record = text[at];
    let cells = cellsOf(record, delimiter);
    while (!cells && at - line < LOOKAHEAD && ++at < text.length)
      cells = cellsOf((record += `\n${text[at]}`), delimiter);
    if (!cells) throw new InputError(`${path}, line ${line}: a quote is left open.`, 'Close it, or remove it.');
    if (cells.length > header.length) {
      const problem = `${path}, line ${line}: ${plural(cells.length, 'cell')} where the header has ${header.length}.`;
      throw new InputError(problem, 'Put quotes around a cell that holds the delimiter.');
    }
    if (cells.length === 0 || cells.join() === header.join()) continue;
    records.push(cells);
    lines.push(line);
  }
  if (records.length === 0) throw new InputError(`${path} has a header and no rows.`, 'Name a file that has some.');
  const names = header.map((name, at) => name || `column_${at + 1}`);
  const repeated = names.find((name, at) =>
    names.slice(0, at).some((other) => other.toLowerCase() === name.toLowerCase()),
  );
  if (repeated) throw new InputError(`${path} has two columns named "${repeated}".`, 'Rename one.');
  return { names, records, lines };
}

/** Without the empty cells at the end. Nothing if a quote is left open. */
function cellsOf(record: string, delimiter: string): string[] | undefined {
  const bare = record
    .replace(/^```\w*$/, '')
    .replaceAll('\x1a', '')
    .replaceAll('\0', '')
    .replaceAll('\u00a0', ' ')
    .normalize();
  const cells = splitCells(bare, delimiter)?.map((cell) => cell.trim());
  return cells?.slice(0, cells.findLastIndex((cell) => cell !== '') + 1);
}

/** The first line that names a key among other columns. Failing that, a key alone, and then any two columns. */
function findHeader(path: string, text: readonly string[], keys: readonly string[]) {
  const candidates = text.slice(0, LOOKAHEAD).flatMap((line, at) =>
    DELIMITERS.map((delimiter) => ({ at, delimiter, cells: cellsOf(line, delimiter) ?? [] }))
      .sort((a, b) => b.cells.length - a.cells.length)
      .filter(({ cells }) => cells.length > 0 && !/^sep=/i.test(line)),
  );
  const hasKey = ({ cells }: { cells: string[] }) =>
    cells.some((cell) => !/^\d+$/.test(cell) && keys.includes(cell.toLowerCase()));
  const isWide = ({ cells }: { cells: string[] }) => cells.filter(Boolean).length > 1;
  const header =
    candidates.find((each) => hasKey(each) && isWide(each)) ??
    candidates.find(hasKey) ??
    candidates.find(isWide) ??
    candidates.at(0);
  if (!header) throw new InputError(`${path} is empty.`, 'Name a file with a header and rows.');
  return header;
}
