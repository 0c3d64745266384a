/**
 * The learners, for any table of numbers. See docs/library.md. Every name here is kept in every later release.
 * @module taxilab/ml
 */
export type { Dataset, Feature } from './dataset.js';

export { bisectingKMeans, type Bisection } from './cluster/bisecting.js';
export { kMeans, type KMeansSettings } from './cluster/k-means.js';
export type { KMeans } from './cluster/lloyd.js';
export { gaussianMixture, mixtureMemberships, type Mixture, type MixtureSettings } from './cluster/mixture.js';
export { labelPoints, type Partition } from './cluster/partition.js';
export type { Points } from './cluster/points.js';

export { fitElasticNet, type LinearOptions } from './linear/elastic-net.js';
export { predictLinear, type LinearModel } from './linear/linear-model.js';
export { fitLogistic } from './linear/logistic.js';

export { binDataset, type BinnedDataset } from './trees/binning.js';
export { fitBoosted, fitForest } from './trees/fit.js';
export { toLightGbm } from './trees/lightgbm.js';
export type { TreeEnsemble, TreeFit } from './trees/model.js';
export { predictTrees } from './trees/predict.js';
export type { BoostingSettings, FitOptions, TreeSettings } from './trees/settings.js';
