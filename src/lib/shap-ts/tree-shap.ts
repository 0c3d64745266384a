import type { Dataset } from '../ml/dataset.js';
import type { KernelOptions } from '../ml/kernels/options.js';
import type { TreeEnsemble } from '../ml/trees/model.js';

export interface TreeShapValues {
  /** The mean score of the training rows. With a row's contributions it adds up to that row's score. */
  base: number;
  /** For each feature, its contribution to each row. */
  contributions: Float64Array[];
}

export declare function treeShap(model: TreeEnsemble, data: Dataset, options?: KernelOptions): Promise<TreeShapValues>;
