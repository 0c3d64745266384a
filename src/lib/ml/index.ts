/**
 * The learners, for any table of numbers. See docs/library.md. Every name here is kept in every later release.
 * @module taxilab/ml
 */
export type { Dataset, Feature, Part, Predict } from './dataset.js';

export { bisectingKMeans, gaussianMixture, kMeans, labelPoints, mixtureMemberships } from './public/clusters.js';
export type { Bisection } from './cluster/bisecting.js';
export type { KMeansSettings } from './cluster/k-means.js';
export type { KMeans } from './cluster/lloyd.js';
export type { Mixture, MixtureSettings } from './cluster/mixture.js';
export type { Partition } from './cluster/partition.js';
export type { Points } from './cluster/points.js';

export { fitElasticNet, fitLogistic, predictLinear } from './public/linear.js';
export type { LinearOptions } from './linear/elastic-net.js';
export type { LinearModel } from './linear/linear-model.js';

export { binDataset, firstTrees, fitBoosted, fitForest, predictRow, predictTrees, toLightGbm } from './public/trees.js';
export { fromLightGbm, fromXgboost } from './public/trees.js';
export type { BinnedDataset } from './trees/binning.js';
export type { TreeEnsemble, TreeFit } from './trees/model.js';
export type { BoostingSettings, FitOptions, TreeSettings } from './trees/settings.js';

export { crossValidate, gridSearch, sliceRows, splitRows } from './public/validation.js';
export { classificationMetrics, regressionMetrics } from './public/validation.js';
export type { CrossValidation, GridSearch, Learner } from './validation/cross-validate.js';
export type { ClassificationMetrics, RegressionMetrics } from './validation/metrics.js';
