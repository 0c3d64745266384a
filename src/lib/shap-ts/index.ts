/**
 * Explanations of a model's predictions: exact Shapley values for trees and linear models, and sampled Shapley values
 * and LIME for any function. See docs/methods/explanations.md.
 * @module taxilab/shap-ts
 */
export { datasetOf, lime, linearShap, rowByRow, sampledShap, treeShap } from './public.js';
export type { Dataset, Feature, Predict } from '../ml/dataset.js';
export type { LinearModel } from '../ml/linear/linear-model.js';
export type { TreeEnsemble } from '../ml/trees/model.js';
export type { BlackBox } from './black-box.js';
export type { Condition } from './lime-condition.js';
export type { LimeExplanation, LimeOptions, LimeWeight } from './lime.js';
export type { LinearShapValues } from './linear-shap.js';
export type { SampledShapOptions, SampledShapValues } from './sampled-shap.js';
export type { TreeShapValues } from './tree-shap.js';
