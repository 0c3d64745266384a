import type { TreeEnsemble } from './model.js';

export interface LightGbmOptions {
  /** The name of an input whose value is added to the score. It becomes a last input, unless it is a feature already. */
  offset?: string;
}

export declare function toLightGbm(model: TreeEnsemble, options?: LightGbmOptions): string;
