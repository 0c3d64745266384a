import { effectOf, type LinearModel } from '../ml/linear/linear-model.js';

/**
 * Exact Shapley values of a linear model against its training rows (Štrumbelj and Kononenko, 2014): each feature's
 * term less that term's mean. A category gets one value, however many levels it has. A logistic model's are in log-odds.
 */
export function linearShap(model: LinearModel, row: ArrayLike<number>): { base: number; contributions: Float64Array } {
  const contributions = Float64Array.from(model.terms, (term, at) => effectOf(term, Math.fround(row[at])));
  return { base: model.base, contributions };
}
