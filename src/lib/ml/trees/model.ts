import type { Feature } from '../dataset.js';

/** The greatest code of a category. */
export const MAX_CATEGORY = 65_534;

/** The most splits between a root and a leaf: in a fit, and in any model, wherever it was trained. */
export const MAX_DEPTH = 64;
export const MAX_MODEL_DEPTH = 255;

/** LightGBM reads a number as zero up to this size. */
export const LIGHTGBM_ZERO = Math.fround(1e-35);

/**
 * A binary tree of n splits and n + 1 leaves, as plain JSON. Split 0 is the root; a tree with no split is one leaf.
 * A child is the number of a later split, or `~leaf` (so -1 is leaf 0).
 */
export interface Tree {
  /** For each split, the position of the feature that it reads. */
  feature: number[];
  /** For each split, the greatest number that goes left, or the categories that go left. Infinity counts as the greatest double. */
  test: (number | number[])[];
  /** For each split, 1 if a missing value goes left. Unlisted categories always go right. */
  missingLeft: number[];
  /** For each split, 1 if the number zero counts as missing. Default: at none. */
  zeroMissing?: number[];
  left: number[];
  right: number[];
  /** For each leaf, what it adds to the score. */
  value: number[];
  /** For each leaf, how many training rows reached it. */
  cover: number[];
}

/** A forest or boosted trees, as plain JSON. A row's score is `base` plus one leaf of each tree. */
export interface TreeEnsemble {
  kind: 'boosted' | 'forest';
  /** With `logistic` the score is log-odds, and the prediction a probability. With `log` it is the prediction's log. */
  link: 'identity' | 'logistic' | 'log';
  /** With `logistic`, what the score is first multiplied by. Default 1. */
  sigmoid?: number;
  /** With `float64`, numbers are compared as they were given, and not rounded to float32. */
  precision?: 'float64';
  features: readonly Feature[];
  base: number;
  trees: Tree[];
}

/** The model that the same fit would have given with only `count` trees. */
export function firstTrees(model: TreeEnsemble, count: number): TreeEnsemble {
  const trees = model.trees.slice(0, count);
  if (model.kind === 'boosted') return { ...model, trees };
  const weight = model.trees.length / trees.length;
  return { ...model, trees: trees.map((tree) => ({ ...tree, value: tree.value.map((value) => value * weight) })) };
}

/** The prediction that a score stands for. */
export function predictionOf(model: Pick<TreeEnsemble, 'link' | 'sigmoid'>, score: number): number {
  if (model.link === 'log') return Math.exp(score);
  return model.link === 'logistic' ? 1 / (1 + Math.exp(-score * (model.sigmoid ?? 1))) : score;
}

/** The sum of a quantity over the leaves below each split, such as `tree.cover`. */
export function sumBelowSplits(tree: Tree, ofLeaves: readonly number[]): number[] {
  const sums = tree.feature.map(() => 0);
  const sumOf = (child: number) => (child < 0 ? ofLeaves[~child] : sums[child]);
  for (let split = sums.length - 1; split >= 0; split--)
    sums[split] = sumOf(tree.left[split]) + sumOf(tree.right[split]);
  return sums;
}

export interface TreeFit {
  model: TreeEnsemble;
  /** The validation error after 1, 2, … trees: RMSE, log loss, Poisson deviance or pinball loss. Empty with no validation rows. */
  validationErrors: number[];
}
