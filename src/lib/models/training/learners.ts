import { sharedFloat32 } from '../../core/shared-array.js';
import { sliceRows, type Dataset } from '../../ml/dataset.js';
import type { KernelOptions } from '../../ml/kernels/options.js';
import { fitElasticNet } from '../../ml/linear/elastic-net.js';
import type { Regularisation } from '../../ml/linear/settings.js';
import { binDataset, type BinnedDataset } from '../../ml/trees/binning.js';
import { fitBoosted, fitForest } from '../../ml/trees/fit.js';
import type { BoostingSettings, TreeSettings } from '../../ml/trees/settings.js';
import { mean, regressionMetrics, type RegressionMetrics } from '../../ml/validation/metrics.js';
import { columnNamed, predictWith, type Predictor, type Regressor } from '../predictor.js';
import type { Experiment, Part } from './experiment.js';

/** A way to fit a model, with its settings. `offset` is the target's first estimate alone, and learns nothing. */
export type Learner = (
  | { kind: 'mean' }
  | { kind: 'offset' }
  | ({ kind: 'linear' } & Regularisation)
  | ({ kind: 'forest' } & TreeSettings)
  | ({ kind: 'boosted' } & BoostingSettings)
) & {
  /** Learns from no more than this many of the training trips. Default: all. */
  maxRows?: number;
};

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

/** Fits on the training trips. Boosting with `patience` stops by the validation trips. */
export async function fitLearner(experiment: Experiment, learner: Learner): Promise<Predictor> {
  const { target, all, training, validation } = experiment;
  if (learner.kind === 'mean') return { kind: 'constant', value: mean(training.actual) };
  const offset = target.offset && { feature: target.offset, mean: mean(columnNamed(training.data, target.offset)) };
  if (learner.kind === 'offset') return { kind: 'constant', value: 0, offset };
  const fit = (valueOf: (actual: number, row: number) => number) => {
    const values = sharedFloat32(training.data.rows + validation.data.rows);
    for (let row = 0; row < values.length; row++) values[row] = valueOf(all.actual[row], row);
    return fitRegressor(experiment, learner, values);
  };
  if (target.twoPart && training.actual.subarray(0, learner.maxRows).some((actual) => actual > 0)) {
    const chance = await fit((actual) => Number(actual > 0));
    return { kind: 'product', chance, amount: await fit((actual) => (actual > 0 ? actual : NaN)) };
  }
  const estimates = offset && columnNamed(all.data, offset.feature);
  return { ...(await fit((actual, row) => actual - (estimates?.[row] ?? 0))), offset };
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

/** `values` has one for each training and validation row; rows whose value is NaN are passed over. */
async function fitRegressor(
  experiment: Experiment,
  learner: Extract<Learner, { kind: 'linear' | 'forest' | 'boosted' }>,
  values: Float32Array,
): Promise<Regressor> {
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
