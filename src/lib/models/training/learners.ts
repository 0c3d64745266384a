import { sliceRows, type Dataset } from '../../ml/dataset.js';
import type { KernelOptions } from '../../ml/kernels/options.js';
import { fitElasticNet } from '../../ml/linear/elastic-net.js';
import { binDataset, type BinnedDataset } from '../../ml/trees/binning.js';
import { fitBoosted, fitForest } from '../../ml/trees/fit.js';
import { mean, regressionMetrics, type RegressionMetrics } from '../../ml/validation/metrics.js';
import { columnNamed, predictWith, type Predictor, type Regressor } from '../predictor.js';
import { clusterFitter } from '../fitters/mllib-fitter.js';
import type { Experiment, Part } from './experiment.js';
import { outcomesOf, type FittedLearner, type Fitter, type Learner } from '../fitters/fitter.js';

export type { Learner };

const binned = new WeakMap<Dataset, BinnedDataset>();

/** The training and validation rows, binned once for every fit of the experiment. */
export async function binsOf({ all, training, validation, options }: Experiment): Promise<BinnedDataset> {
  const train = { start: 0, end: training.data.rows };
  const bins =
    binned.get(all.data) ??
    (await binDataset(sliceRows(all.data, 0, train.end + validation.data.rows), { ...options, train }));
  binned.set(all.data, bins);
  return bins;
}

/** Fits on the training trips. Boosting with `patience` keeps as many trees as suit the validation trips. */
export async function fitLearner(experiment: Experiment, learner: Learner): Promise<Predictor> {
  const { target, training, cluster } = experiment;
  const fitter = cluster ? clusterFitter(experiment, cluster) : kernelFitter(experiment);
  if (learner.kind === 'mean') return { kind: 'constant', value: await fitter.mean() };
  const offset = target.offset && { feature: target.offset, mean: await fitter.mean(target.offset) };
  if (learner.kind === 'offset') return { kind: 'constant', value: 0, offset };
  if (target.twoPart && training.actual.subarray(0, learner.maxRows).some((actual) => actual > 0)) {
    return {
      kind: 'product',
      chance: await fitter.fit(learner, 'chance'),
      amount: await fitter.fit(learner, 'amount'),
    };
  }
  return { ...(await fitter.fit(learner, 'rest')), offset };
}

/** How many trips a learner learns from. */
export function trainingRowsOf({ training, cluster }: Experiment, learner?: Learner): number {
  return cluster?.rows ?? Math.min(training.data.rows, learner?.maxRows ?? Infinity);
}

/** A model's error on some trips. */
export async function scorePart(predictor: Predictor, part: Part, options?: KernelOptions): Promise<RegressionMetrics> {
  return regressionMetrics(part.actual, await predictWith(predictor, part.data, options));
}

/** The result of a fit, and how long it took. */
export async function timed<Result>(work: () => Promise<Result>): Promise<{ result: Result; seconds: number }> {
  const start = performance.now();
  const result = await work();
  return { result, seconds: (performance.now() - start) / 1000 };
}

function kernelFitter(experiment: Experiment): Fitter {
  const { training, validation, all, target } = experiment;
  const rows = training.data.rows + validation.data.rows;
  return {
    mean: (feature) => Promise.resolve(mean(feature ? columnNamed(training.data, feature) : training.actual)),
    fit: (learner, outcome) => fitRegressor(experiment, learner, outcomesOf(all, target, outcome, rows)),
  };
}

/** `values` has one for each training and validation row; rows whose value is NaN are passed over. */
async function fitRegressor(experiment: Experiment, learner: FittedLearner, values: Float32Array): Promise<Regressor> {
  const { training, options } = experiment;
  const rows = Math.min(training.data.rows, learner.maxRows ?? Infinity);
  if (learner.kind === 'linear') {
    const known = withoutMissing(sliceRows(training.data, 0, rows), values.subarray(0, rows));
    return { kind: 'linear', linear: await fitElasticNet(known.data, known.values, { ...learner, ...options }) };
  }
  const stopsEarly = learner.kind === 'boosted' && learner.patience !== undefined;
  const { model } = await (learner.kind === 'forest' ? fitForest : fitBoosted)(await binsOf(experiment), values, {
    ...learner,
    ...options,
    train: [{ start: 0, end: rows }],
    validation: stopsEarly ? { start: training.data.rows, end: values.length } : undefined,
  });
  return { kind: 'trees', trees: model };
}

function withoutMissing(data: Dataset, values: Float32Array): { data: Dataset; values: Float32Array } {
  if (!values.some(Number.isNaN)) return { data, values };
  const known = (column: Float32Array) => column.filter((_, row) => !Number.isNaN(values[row]));
  const kept = known(values);
  return { data: { rows: kept.length, features: data.features, columns: data.columns.map(known) }, values: kept };
}
