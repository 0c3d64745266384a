import { InputError } from '../core/errors.js';
import { sharedFloat32 } from '../core/shared-array.js';

/** One input of a model. */
export interface Feature {
  name: string;
  /** A category's values are whole-number codes from 0 to 65,534, whose order means nothing. */
  kind: 'numeric' | 'category';
}

/** Rows for a model, column by column. NaN is a missing value. */
export interface Dataset {
  rows: number;
  features: readonly Feature[];
  /** One array of `rows` values for each feature. */
  columns: readonly Float32Array[];
}

/** Some rows, with the value to be predicted for each. */
export interface Part {
  data: Dataset;
  target: Float32Array;
}

/** Any model, as a function from rows to one prediction for each. */
export type Predict = (data: Dataset) => ArrayLike<number> | Promise<ArrayLike<number>>;

/** A copy of a column's values in these rows, in this order. */
export function pickValues(column: Float32Array, rows: ArrayLike<number>): Float32Array {
  const values = sharedFloat32(rows.length);
  for (let at = 0; at < rows.length; at++) values[at] = column[rows[at]];
  return values;
}

/** A copy of these rows, in this order. */
export function pickRows({ data, target }: Part, rows: ArrayLike<number>): Part {
  const columns = data.columns.map((column) => pickValues(column, rows));
  return { data: { rows: rows.length, features: data.features, columns }, target: pickValues(target, rows) };
}

/** The rows from `start` up to `end`, without a copy. */
export function sliceRows(data: Dataset, start: number, end: number): Dataset {
  const columns = data.columns.map((column) => column.subarray(start, end));
  return { rows: Math.max(0, Math.min(end, data.rows) - start), features: data.features, columns };
}

/** The values of one row, in the order of the features. */
export function rowOf(data: Dataset, row: number): Float32Array {
  return Float32Array.from(data.columns, (column) => column[row]);
}

/** Refuses rows that have other features than a model's, or the same in another order. */
export function checkFeatures(model: readonly Pick<Feature, 'name'>[], { features }: Dataset): void {
  const [wanted, given] = [model, features].map((list) => list.map(({ name }) => name).join(', '));
  if (model.length === features.length && wanted === given) return;
  throw new InputError(`The model reads ${wanted}, but the rows have ${given}.`, 'Give its features, in its order.');
}
