import { effectOf, type LinearModel } from '../ml/linear/linear-model.js';
import { checkRow } from './black-box.js';

export interface LinearShapValues {
  /** The mean score of the training rows. With the contributions it adds up to the row's score. */
  base: number;
  /** In the order of the features. */
  contributions: Float64Array;
}

/**
 * Exact Shapley values of a linear model against its training rows (Štrumbelj and Kononenko, 2014): each feature's
 * term less that term's mean. A category gets one value, however many levels it has. A logistic model's are in log-odds.
 */
export function linearShap(model: LinearModel, row: ArrayLike<number>): LinearShapValues {
  checkRow(model.terms, row);
  const contributions = Float64Array.from(model.terms, (term, at) => effectOf(term, Math.fround(row[at])));
  return { base: model.base, contributions };
}
