import type { Engine } from '../../../engine/engine.js';
import { BLANKS } from '../cell-sql.js';
import type { TextStyle } from '../file-access.js';
import { parseNumber } from '../parse-number.js';
import { parseTime } from '../parse-time.js';
import type { RawTable } from '../raw-table.js';

const ROWS = 300;

/** The first rows of some of a file's columns. They are judged in JavaScript, so that every engine finds the same. */
export class Sample {
  private readonly parsed = new Map<string, number[]>();

  private constructor(
    private readonly table: RawTable,
    private readonly cells: Map<number, (string | null)[]>,
    private readonly style: TextStyle,
  ) {}

  static async of(engine: Engine, table: RawTable, positions: readonly number[]): Promise<Sample> {
    const texts = positions.map((at) => `left(CAST(c${at} AS STRING), 100) AS c${at}`);
    const rows = await engine.query<Record<string, string | null>>(
      `SELECT ${texts.join(', ')} FROM (${table.sql}) WHERE bad_line IS NULL LIMIT ${ROWS}`,
    );
    const filled = (text = '') => (BLANKS.includes(text.toLowerCase()) ? null : text);
    const cells = positions.map((at) => [at, rows.map((row) => filled(row[`c${at}`]?.trim()))] as const);
    return new Sample(table, new Map(cells), { dateOrder: undefined, decimal: 'point' });
  }

  inStyle(style: TextStyle): Sample {
    return new Sample(this.table, this.cells, style);
  }

  name(at: number): string {
    return this.table.columns[at].name.trim();
  }

  /** The cells that aren't blank. */
  filled(at: number | undefined): string[] {
    return (this.cells.get(at ?? -1) ?? []).filter((cell) => cell !== null);
  }

  /** True if most of the cells that aren't blank match. */
  isMostly(at: number, pattern: RegExp): boolean {
    return shareOf(this.filled(at), (cell) => pattern.test(cell)) > 0.5;
  }

  /** A value for each row, NaN where there is none. Without the column there are no rows. */
  values(at: number | undefined, parse: (cell: string) => number | null): number[] {
    return (this.cells.get(at ?? -1) ?? []).map((cell) => (cell === null ? NaN : (parse(cell) ?? NaN)));
  }

  numbers(at: number | undefined): number[] {
    const parse = (cell: string) => (/^-?\d+(\.\d\d?)?$/.test(cell) ? Number(cell) : parseNumber(cell, mark));
    const mark = at !== undefined && this.table.columns[at].type === 'VARCHAR' ? this.style.decimal : 'point';
    return this.once(`number ${at}`, () => this.values(at, parse));
  }

  /** In minutes since 1970. */
  times(at: number | undefined): number[] {
    const parse = (cell: string) => parseTime(cell, this.style.dateOrder);
    return this.once(`time ${at}`, () => this.values(at, parse).map((micros) => micros / 6e7));
  }

  private once(key: string, make: () => number[]): number[] {
    const values = this.parsed.get(key) ?? make();
    this.parsed.set(key, values);
    return values;
  }
}

export const MINUTES_PER_DAY = 1440;

/** NaN if there are no items, so that any comparison with it fails. */
export function shareOf<Item>(items: readonly Item[], test: (item: Item) => boolean): number {
  return items.filter(test).length / items.length;
}

export const known = (values: readonly number[]) => values.filter(Number.isFinite);
export const positive = (values: readonly number[]) => known(values).filter((value) => value > 0);

/** The middle one of the values that are known, or NaN. */
export function middleOf(values: readonly number[]): number {
  const sorted = known(values).sort((a, b) => a - b);
  return sorted.at(sorted.length >> 1) ?? NaN;
}
