import type { Dataset } from '../dataset.js';

/** The code under which a category's missing value is a level like any other. */
export const MISSING_LEVEL = -1;

/** How a linear model uses a number. A missing value stands at the mean, and has a weight of its own. */
export interface NumericTerm {
  kind: 'numeric';
  name: string;
  mean: number;
  /** The standard deviation over the training rows. */
  scale: number;
  /** The change in the score for one unit of the feature. */
  slope: number;
  missingWeight: number;
  /** The share of training rows on which the feature was missing. */
  missingShare: number;
}

/** How a linear model uses a category: one weight for each level seen in training. */
export interface CategoryTerm {
  kind: 'category';
  name: string;
  /** The levels' codes, ascending. */
  levels: number[];
  weights: number[];
  /** The share of training rows at each level. */
  shares: number[];
  /** The mean weight over the training rows. A level that training never saw counts as this. */
  meanWeight: number;
}

export type Term = NumericTerm | CategoryTerm;

/** A fitted linear or logistic model, as plain JSON. A row's score is `base` plus the effect of each term. */
export interface LinearModel {
  /** With `logit`, the score is in log-odds and a prediction is a probability. */
  link: 'identity' | 'logit';
  /** The mean score of the training rows. */
  base: number;
  /** One for each feature, in the features' order. */
  terms: Term[];
}

/** What a value adds to the score. Over the training rows, a term's effects average zero. */
export function effectOf(term: Term, value: number): number {
  if (term.kind === 'category') {
    const level = indexInSorted(term.levels, Number.isNaN(value) ? MISSING_LEVEL : value);
    return level < 0 ? 0 : term.weights[level] - term.meanWeight;
  }
  const own = Number.isFinite(value) ? term.slope * (value - term.mean) : term.missingWeight;
  return own - term.missingWeight * term.missingShare;
}

function indexInSorted(sorted: readonly number[], value: number): number {
  let low = 0;
  for (let high = sorted.length - 1; low < high; ) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return sorted[low] === value ? low : -1;
}

/** The probability that has these log-odds. */
export function sigmoid(score: number): number {
  return 1 / (1 + Math.exp(-score));
}

/** The prediction for one row. Its values are rounded to float32, as a `Dataset` holds them. */
export function predictLinearRow(model: LinearModel, row: ArrayLike<number>): number {
  const score = model.terms.reduce((sum, term, at) => sum + effectOf(term, Math.fround(row[at])), model.base);
  return model.link === 'logit' ? sigmoid(score) : score;
}

/** The prediction for every row. */
export function predictLinear(model: LinearModel, data: Dataset): Float64Array {
  const scores = linearScores(model, data);
  return model.link === 'logit' ? scores.map(sigmoid) : scores;
}

/** The score of every row, before the link. */
export function linearScores(model: LinearModel, data: Dataset): Float64Array {
  const scores = new Float64Array(data.rows).fill(model.base);
  model.terms.forEach((term, at) => {
    const column = data.columns[at];
    for (let row = 0; row < data.rows; row++) scores[row] += effectOf(term, column[row]);
  });
  return scores;
}
