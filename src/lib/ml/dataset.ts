import { InputError } from '../core/errors.js';
import { classOf, sharedFloat32 } from '../core/shared-array.js';

/** One input of a model. */
export interface Feature {
  name: string;
  /** A category's values are whole-number codes from 0 to 65,534, whose order means nothing. */
  kind: 'numeric' | 'category';
  /** In an imported model, the values of a data frame's category, if its file tells them. A code is a place in this list. */
  categories?: readonly (string | number | boolean)[];
}

/** Rows for a model, column by column. NaN is a missing value. */
export interface Dataset {
  rows: number;
  features: readonly Feature[];
  /** One array of `rows` values for each feature. */
  columns: readonly Float32Array[];
  /** The columns as they were given, if rounding changed them. Only a model that compares doubles reads them. */
  unrounded?: readonly Floats[];
}

type Floats = Float32Array | Float64Array;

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
  const slice = { rows: Math.max(0, Math.min(end, data.rows) - start), features: data.features, columns };
  return data.unrounded ? { ...slice, unrounded: data.unrounded.map((column) => column.subarray(start, end)) } : slice;
}

/** Columns of any numbers as a dataset's. Only those that are not yet float32 are copied. */
export function roundedColumns(given: readonly ArrayLike<number>[]): Pick<Dataset, 'columns' | 'unrounded'> {
  const unrounded = given.map((column) => (isFloats(column) ? column : Float64Array.from(column)));
  const columns = unrounded.map((column) => (isFloat32(column) ? column : new Float32Array(column)));
  const isChanged = unrounded.some((column) => !isFloat32(column) && !fitsFloat32(column));
  return isChanged ? { columns, unrounded } : { columns };
}

function fitsFloat32(column: Floats): boolean {
  for (let row = 0; row < column.length; row++) if (Math.abs(Math.fround(column[row]) - column[row]) > 0) return false;
  return true;
}

const isFloat32 = (column: unknown): column is Float32Array => classOf(column) === 'Float32Array';
const isFloats = (column: unknown): column is Floats => isFloat32(column) || classOf(column) === 'Float64Array';

/** A value before it was rounded, unless its column has been changed since. */
export function exactValue({ columns, unrounded }: Dataset, feature: number, row: number): number {
  const given = unrounded?.at(feature)?.[row];
  return given !== undefined && Math.fround(given) === columns[feature][row] ? given : columns[feature][row];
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
