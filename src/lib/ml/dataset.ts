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

/** The rows from `start` up to `end`, without a copy. */
export function sliceRows(data: Dataset, start: number, end: number): Dataset {
  const columns = data.columns.map((column) => column.subarray(start, end));
  return { rows: Math.max(0, Math.min(end, data.rows) - start), features: data.features, columns };
}

/** The values of one row, in the order of the features. */
export function rowOf(data: Dataset, row: number): Float32Array {
  return Float32Array.from(data.columns, (column) => column[row]);
}
