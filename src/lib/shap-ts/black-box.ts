import type { TaskOptions } from '../core/progress.js';
import { rowOf, type Dataset, type Feature } from '../ml/dataset.js';

/** Any model, as a function from rows to one prediction for each. */
export type Predict = (data: Dataset) => ArrayLike<number> | Promise<ArrayLike<number>>;

/** A prediction function, and the rows that say what is usual for its inputs. */
export interface BlackBox {
  predict: Predict;
  /** The training rows, or a sample of them. */
  background: Dataset;
}

export interface SamplingOptions extends TaskOptions {
  /** The same seed gives the same explanation, whatever was called before. Default 42. */
  seed?: number;
}

/** Makes a `Dataset` from rows of values, each in the order of the features. NaN is a missing value. */
export function datasetOf(features: readonly Feature[], rows: readonly ArrayLike<number>[]): Dataset {
  for (const row of rows) checkRow(features, row);
  const columns = features.map((_, feature) => Float32Array.from(rows, (row) => row[feature]));
  return { rows: rows.length, features, columns };
}

/** Makes a `Predict` from a function that takes one row. */
export function rowByRow(predictOne: (row: number[]) => number): Predict {
  return (data) => Float64Array.from({ length: data.rows }, (_, row) => predictOne(Array.from(rowOf(data, row))));
}

export function checkRow(features: readonly unknown[], row: ArrayLike<number>): void {
  if (row.length !== features.length) {
    throw new RangeError(`A row needs ${features.length} values, one for each feature, but has ${row.length}.`);
  }
}

export function checkBackground(background: Dataset, row: ArrayLike<number>): void {
  checkRow(background.features, row);
  if (background.rows === 0) throw new RangeError('The background needs at least one row.');
}

/** Calls the model on these columns, and checks its answer. */
export async function ask({ predict, background }: BlackBox, columns: Float32Array[], rows: number) {
  const answers = Float64Array.from(await predict({ rows, features: background.features, columns }));
  if (answers.length !== rows) throw new RangeError(`The model gave ${answers.length} predictions for ${rows} rows.`);
  const wrong = answers.findIndex((answer) => !Number.isFinite(answer));
  if (wrong >= 0) {
    const values = columns.map((column) => column[wrong]).join(', ');
    throw new RangeError(`The model gave ${answers[wrong]} for the row [${values}].`);
  }
  return answers;
}
