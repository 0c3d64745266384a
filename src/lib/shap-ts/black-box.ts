import { InputError } from '../core/errors.js';
import type { TaskOptions } from '../core/progress.js';
import { roundedColumns, rowOf, type Dataset, type Feature, type Predict } from '../ml/dataset.js';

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
  const columns = features.map((_, feature) => Float64Array.from(rows, (row) => row[feature]));
  return { rows: rows.length, features, ...roundedColumns(columns) };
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
  if (background.rows === 0) throw new InputError('The background needs at least one row.', 'Give some training rows.');
}

/** Calls the model on these columns, and checks its answer. */
export async function ask({ predict, background }: BlackBox, columns: Float64Array[], rows: number) {
  const data = { rows, features: background.features, ...roundedColumns(columns) };
  const given: ArrayLike<number> | undefined = await predict(data);
  const answers = Float64Array.from(typeof given === 'object' ? given : []);
  const remedy = 'Have predict give one finite number for each row; rowByRow adapts a function of one row.';
  if (answers.length !== rows)
    throw new InputError(`The model gave ${answers.length} predictions for ${rows} rows.`, remedy);
  const wrong = answers.findIndex((answer) => !Number.isFinite(answer));
  if (wrong >= 0) {
    const values = data.columns.map((column) => column[wrong]).join(', ');
    throw new InputError(`The model gave ${answers[wrong]} for the row [${values}].`, remedy);
  }
  return answers;
}
