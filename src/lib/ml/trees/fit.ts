import type { BinnedDataset } from './binning.js';
import type { TreeEnsemble } from './model.js';
import type { BoostingSettings, FitOptions, TreeSettings } from './settings.js';

export interface TreeFit {
  model: TreeEnsemble;
  /** The validation error after 1, 2, … trees: RMSE, or log loss for `logistic`. Empty with no validation rows. */
  validationErrors: number[];
}

export declare function fitBoosted(
  data: BinnedDataset,
  target: Float32Array,
  options?: BoostingSettings & FitOptions,
): Promise<TreeFit>;

export declare function fitForest(
  data: BinnedDataset,
  target: Float32Array,
  options?: TreeSettings & FitOptions,
): Promise<TreeFit>;
