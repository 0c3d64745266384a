// A small table whose columns are asked for by name, as times or numbers.

import { InputError } from '../../core/errors.js';
import type { Row } from '../../engine/engine.js';
import { parseNumber } from '../read/parse-number.js';
import { csvRecords } from '../small-table/csv-records.js';
import { typedColumn } from '../small-table/typed-column.js';

const MISSING = /^(|m|na|n\/a|#n\/a|nan|nat|null|none|\\n|-|–|—|-9999(\.0+)?)$/i;
const ISO_TIME = /^\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d)?)?$/;

export class Sheet {
  /** In lower case. */
  readonly names: string[];

  constructor(
    readonly path: string,
    names: readonly string[],
    readonly records: string[][],
    readonly lines: number[],
  ) {
    this.names = names.map((name) => name.toLowerCase().replace(/\s+/g, ' '));
  }

  /** @param keys Names in lower case, one of which marks the header. */
  static ofText(path: string, text: readonly string[], keys: readonly string[]): Sheet {
    const { names, records, lines } = csvRecords(path, text, keys);
    return new Sheet(path, names, records, lines);
  }

  static ofRows(path: string, rows: readonly Row[]): Sheet {
    const records = rows.map((row) => Object.values(row).map((cell) => String(cell ?? '')));
    return new Sheet(
      path,
      Object.keys(rows[0]),
      records,
      [...rows.keys()].map((at) => at + 1),
    );
  }

  /** The first of these columns that there is. */
  first(...names: string[]): string | undefined {
    return names.find((name) => this.names.includes(name));
  }

  /** All empty if there is no such column. */
  texts(name = ''): string[] {
    const at = this.names.indexOf(name);
    return this.records.map((record) => record[at] ?? '');
  }

  /** A trace, which NOAA writes as T, is 0. */
  numbers(name = ''): (number | null)[] {
    const cells = this.texts(name);
    const mark = cells.some((cell) => /^\D?0,\d|,\d\d?$/.test(cell)) ? 'comma' : 'point';
    return cells.map((cell, row) => {
      if (MISSING.test(cell)) return null;
      return /^t(race)?$/i.test(cell)
        ? 0
        : (parseNumber(cell, mark) ?? this.refuse(row, `"${cell}" in ${name} is not a number`));
    });
  }

  /** Milliseconds since 1970, with each clock read as if it were UTC. */
  times(name: string): number[] {
    const cells = this.texts(name);
    const { path, records, lines } = this;
    const remedy = 'Write the dates as 2023-01-31.';
    const written = cells.every((cell) => ISO_TIME.test(cell))
      ? cells
      : typedColumn({ path, name, cells, lines, records, isKey: true, task: {}, remedy }).values.map(String);
    return written.map((text, row) => {
      const time = ISO_TIME.test(text.slice(0, 19))
        ? Date.parse(`${text.replace(' ', 'T')}${text.length > 10 ? 'Z' : ''}`)
        : NaN;
      // JavaScript reads 30 February as 2 March.
      const isDate = !Number.isNaN(time) && new Date(time).toISOString().startsWith(text.slice(0, 10));
      return isDate ? time : this.refuse(row, `"${cells[row]}" in ${name} is not a date`);
    });
  }

  where(keep: (row: number) => boolean): Sheet {
    const kept = <Item>(items: Item[]) => items.filter((_, row) => keep(row));
    return new Sheet(this.path, this.names, kept(this.records), kept(this.lines));
  }

  refuse(row: number, problem: string): never {
    throw new InputError(`${this.path}, line ${this.lines[row]}: ${problem}.`, 'Mend or remove that line.');
  }
}
