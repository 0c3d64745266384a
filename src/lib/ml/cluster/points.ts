import { InputError } from '../../core/errors.js';
import { pickValues, type Dataset } from '../dataset.js';

/** Rows to cluster, column by column. Every value is finite. */
export type Points = Pick<Dataset, 'rows' | 'columns'>;

/** A label is a byte, and one value means "no cluster yet". */
export const MAX_CLUSTERS = 255;

/** The first `rows` rows, without a copy. */
export function firstPoints(points: Points, rows: number): Points {
  const kept = Math.min(rows, points.rows);
  return { rows: kept, columns: points.columns.map((column) => column.subarray(0, kept)) };
}

/** A copy of these rows, in this order. */
export function pickPoints({ columns }: Points, rows: ArrayLike<number>): Points {
  return { rows: rows.length, columns: columns.map((column) => pickValues(column, rows)) };
}

export function squaredDistance(a: readonly number[], b: readonly number[]): number {
  return a.reduce((sum, value, at) => sum + (value - b[at]) ** 2, 0);
}

/** Throws an `InputError` unless each of `given` has one finite coordinate for each column. */
export function checkCoordinates({ columns }: Points, given: readonly (readonly number[])[]): void {
  if (given.every((point) => point.length === columns.length && point.every(Number.isFinite))) return;
  throw new InputError(
    "The clusters don't fit these rows.",
    `Give each centre ${columns.length} finite numbers, one for each column.`,
  );
}
