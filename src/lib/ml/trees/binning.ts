import type { Dataset, Feature } from '../dataset.js';
import type { KernelOptions } from '../kernels/options.js';
import type { RowRange } from './settings.js';

/** A dataset with each value replaced by the number of its bin. It serves any number of fits, on any target. */
export interface BinnedDataset {
  rows: number;
  features: readonly Feature[];
}

export interface BinningOptions extends KernelOptions {
  /** The rows from which the bins are chosen. Default: all. */
  train?: RowRange;
}

export declare function binDataset(data: Dataset, options?: BinningOptions): Promise<BinnedDataset>;
