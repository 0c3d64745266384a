/**
 * Explanations of a model's predictions: exact Shapley values for trees and linear models, and sampled Shapley values
 * and LIME for any function. See docs/methods/explanations.md.
 * @module taxilab/shap-ts
 */
export type { Dataset, Feature } from '../ml/dataset.js';
export type { LinearModel } from '../ml/linear/linear-model.js';
export type { TreeEnsemble } from '../ml/trees/model.js';
export { datasetOf, rowByRow, type BlackBox, type Predict } from './black-box.js';
export type { Condition } from './lime-condition.js';
export { lime, type LimeExplanation, type LimeOptions, type LimeWeight } from './lime.js';
export { linearShap, type LinearShapValues } from './linear-shap.js';
export { sampledShap, type SampledShapOptions, type SampledShapValues } from './sampled-shap.js';
export { treeShap, type TreeShapValues } from './tree-shap.js';
