// A column's name says what it may hold. Its cells, held against those of the others, say what it does.

import { matchColumns, type Field, type MatchedColumns } from '../../../tlc/columns.js';
import type { Unit } from '../../../tlc/columns-units.js';

export const ENDS = ['pickup', 'dropoff'] as const;

export type End = (typeof ENDS)[number];

/** What each column of a file holds. It begins as the names have it, and each check puts it right. */
export class Meaning implements MatchedColumns {
  readonly fields: Map<Field, number[]>;
  unknown: number[];
  /** By position. Other columns are in miles, minutes and dollars. */
  readonly units = new Map<number, Unit>();
  /** Columns with the time of day, to be added to a date. A drop-off without a date has the pickup's column. */
  readonly clocks: Partial<Record<End, number>> = {};
  /** True if midnight means that the time of day is not known. */
  datesOnly = false;
  /** True if the times are too coarse to give durations, where the file has its own. */
  coarseTimes = false;
  readonly warnings: string[] = [];

  constructor(readonly names: readonly string[]) {
    ({ fields: this.fields, unknown: this.unknown } = matchColumns(names));
  }

  /** The column that a field is taken from first. */
  of(field: Field): number | undefined {
    return this.fields.get(field)?.[0];
  }

  /** Takes a column from whatever it was, and gives it to a field, if one is named. */
  move(at: number, to?: Field): void {
    this.unknown = this.unknown.filter((each) => each !== at);
    for (const [field, positions] of this.fields) {
      const others = positions.filter((each) => each !== at);
      if (others.length > 0) this.fields.set(field, others);
      else this.fields.delete(field);
    }
    if (to) this.fields.set(to, [...(this.fields.get(to) ?? []), at]);
  }

  /** Makes a column an unknown one. @param why Follows its name. */
  setAside(at: number, why?: string): void {
    this.move(at);
    this.unknown = [...this.unknown, at].sort((a, b) => a - b);
    if (why) this.warnings.push(`${this.names[at].trim()} ${why}, so it is not used.`);
  }
}
