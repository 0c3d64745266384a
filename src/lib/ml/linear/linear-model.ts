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
  if (term.kind === 'numeric') return numericEffect(term, value);
  const at = term.levels.indexOf(Number.isNaN(value) ? MISSING_LEVEL : value);
  return at < 0 ? 0 : term.weights[at] - term.meanWeight;
}

function numericEffect(term: NumericTerm, value: number): number {
  const own = Number.isFinite(value) ? term.slope * (value - term.mean) : term.missingWeight;
  return own - term.missingWeight * term.missingShare;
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
    if (term.kind === 'numeric') addNumbers(term, data.columns[at], scores);
    else addLevels(term, data.columns[at], scores);
  });
  return scores;
}

function addNumbers(term: NumericTerm, values: Float32Array, scores: Float64Array): void {
  for (let row = 0; row < scores.length; row++) scores[row] += numericEffect(term, values[row]);
}

function addLevels({ levels, weights, meanWeight }: CategoryTerm, codes: Float32Array, scores: Float64Array): void {
  const effects = new Float64Array((levels.at(-1) ?? 0) - MISSING_LEVEL + 1);
  levels.forEach((level, at) => (effects[level - MISSING_LEVEL] = weights[at] - meanWeight));
  for (let row = 0; row < scores.length; row++) {
    const code = Number.isNaN(codes[row]) ? MISSING_LEVEL : codes[row];
    const at = (code | 0) - MISSING_LEVEL;
    if (code === (code | 0) && at >= 0 && at < effects.length) scores[row] += effects[at];
  }
}
