import type { KernelOptions } from '../kernels/options.js';

/** The rows from `start` up to, but not including, `end`. */
export interface RowRange {
  start: number;
  end: number;
}

/** How trees are grown, in a forest or by boosting. */
export interface TreeSettings {
  /** How many trees. Default 20. */
  trees?: number;
  /** The most splits between the root and a leaf, 1 to 64. Default: 64 with `maxLeaves`, else 5 (forest: 10). */
  maxDepth?: number;
  /** The most leaves of a tree, 2 to 4,096; the best splits are made first. Default 4,096. */
  maxLeaves?: number;
  /** The fewest training rows in a leaf. Default 20. */
  minLeafRows?: number;
  /** The L2 penalty on leaf values. Default 0. */
  l2?: number;
  /** The share of the training rows drawn for each tree, above 0 and up to 1. Default 1 (forest: 0.632). */
  rowFraction?: number;
  /** The share of the features drawn for each split, above 0 and up to 1. Default 1. */
  featureFraction?: number;
  /** Categories are ranked as if each had this many more rows with no error; rarer ones aren't ranked. Default 10. */
  categorySmoothing?: number;
  /** A further L2 penalty when groups of categories are compared. Default 10. */
  categoryL2?: number;
  /** The most categories that a split sets apart from the rest. Default 32. */
  maxSplitCategories?: number;
  /** The fewest rows in a group of categories. Default 100. */
  minGroupRows?: number;
  /** Fixes the draws of rows and features. Default 42. */
  seed?: number;
}

export type Loss = 'squared' | 'huber' | 'logistic' | 'poisson' | 'quantile';

export interface BoostingSettings extends TreeSettings {
  /** `logistic` takes targets from 0 to 1, and `poisson` counts, which it fits on a log scale. Default `squared`. */
  loss?: Loss;
  /** The error, in the target's units, beyond which the Huber loss grows linearly. Default 1. */
  huberDelta?: number;
  /** For `quantile`, the share of the targets that should lie at or below their predictions. Default 0.5. */
  level?: number;
  /** The share of each tree's correction that is kept, above 0 and up to 1. Default 0.1. */
  learningRate?: number;
  /** Stops after this many trees with no better validation error, and keeps the best. Default: never stops early. */
  patience?: number;
}

/** Which of the binned rows a fit reads. Rows whose target is missing are passed over. */
export interface FitOptions extends KernelOptions {
  /** Default: every row outside `validation`. */
  train?: readonly RowRange[];
  /** Rows that are scored after each tree, and never learnt from. */
  validation?: RowRange;
  /**
   * For boosting, each binned row's starting score: a logarithm for `poisson`, and log-odds for `logistic`. The model
   * holds only what it adds, so give `predictTrees` the offsets of its rows too.
   */
  offset?: Float32Array;
  /** How much each binned row counts in the loss, from 0. Limits on rows and covers still count rows. Not for `quantile`. */
  weights?: Float32Array;
}
