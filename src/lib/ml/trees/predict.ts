import type { Dataset } from '../dataset.js';
import type { KernelOptions } from '../kernels/options.js';
import type { TreeEnsemble } from './model.js';

export declare function predictTrees(model: TreeEnsemble, data: Dataset, options?: KernelOptions): Promise<Float64Array>;
