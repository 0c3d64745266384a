// Fits with taxilab's own kernels, on the trips that were read into this process.

import { bisectingKMeans } from '../../ml/cluster/bisecting.js';
import { kMeans } from '../../ml/cluster/k-means.js';
import { gaussianMixture } from '../../ml/cluster/mixture.js';
import { sliceRows, type Dataset } from '../../ml/dataset.js';
import { fitElasticNet } from '../../ml/linear/elastic-net.js';
import { binDataset, type BinnedDataset } from '../../ml/trees/binning.js';
import { fitBoosted, fitForest } from '../../ml/trees/fit.js';
import { mean } from '../../ml/validation/metrics.js';
import { learnRoutes } from '../features/learn-routes.js';
import { columnNamed, type Regressor } from '../predictor.js';
import { candidatesFor } from '../training/candidates.js';
import type { Split } from '../training/split.js';
import { outcomesOf, type Experiment, type FittedLearner, type Fitter, type TrainingSet } from './fitter.js';

export const KERNEL_FITTER: Fitter = {
  name: 'taxilab',
  rowsFor: (_target, affordable) => ({ read: affordable, fitted: affordable }),
  candidates: candidatesFor,
  take({ trips, split, usesRoutes }) {
    const routed = usesRoutes ? learnRoutes(trips, split.rows.training) : { trips, routes: undefined };
    return Promise.resolve({ trips: routed.trips, trainingSet: { ...tripsRead(split), routes: routed.routes } });
  },
  kMeans: ({ points }, k, options) => kMeans(points, { ...options, k }),
  bisection: ({ points }, k, options) => bisectingKMeans(points, { ...options, k }),
  mixture: ({ points }, start, options) => gaussianMixture(points, start, options),
};

/** The training trips that an experiment has read, as what its fits learn from. */
export function tripsRead({ where, rows }: Split): TrainingSet {
  return {
    where: where.training,
    rows: (learner) => Math.min(rows.training, learner?.maxRows ?? Infinity),
    mean: ({ training }, feature) =>
      Promise.resolve(mean(feature ? columnNamed(training.data, feature) : training.actual)),
    fit: (experiment, learner, outcome) =>
      fitRegressor(
        experiment,
        learner,
        outcomesOf(experiment.all, experiment.target, outcome, experiment.training.data.rows + rows.validation),
      ),
  };
}

const binned = new WeakMap<Dataset, Promise<BinnedDataset>>();

/** The training and validation rows, binned once for every fit of the experiment. */
export function binsOf({ all, training, validation, options }: Experiment): Promise<BinnedDataset> {
  const train = { start: 0, end: training.data.rows };
  const bins =
    binned.get(all.data) ??
    binDataset(sliceRows(all.data, 0, train.end + validation.data.rows), { ...options, train }).catch(
      (error: unknown) => {
        binned.delete(all.data);
        throw error;
      },
    );
  binned.set(all.data, bins);
  return bins;
}

/** `values` has one for each training and validation row; rows whose value is NaN are passed over. */
async function fitRegressor(experiment: Experiment, learner: FittedLearner, values: Float32Array): Promise<Regressor> {
  const { training, options } = experiment;
  if (learner.kind === 'linear') {
    const rows = Math.min(training.data.rows, learner.maxRows ?? Infinity);
    const known = withoutMissing(sliceRows(training.data, 0, rows), values.subarray(0, rows));
    return { kind: 'linear', linear: await fitElasticNet(known.data, known.values, { ...learner, ...options }) };
  }
  return fitTrees({ bins: await binsOf(experiment), values, trainingRows: training.data.rows }, learner, options);
}

/** The validation rows follow the training rows. */
export async function fitTrees(
  { bins, values, trainingRows }: { bins: BinnedDataset; values: Float32Array; trainingRows: number },
  learner: Exclude<FittedLearner, { kind: 'linear' }>,
  options: Experiment['options'],
): Promise<Regressor> {
  const stopsEarly = learner.kind === 'boosted' && learner.patience !== undefined;
  const { model } = await (learner.kind === 'forest' ? fitForest : fitBoosted)(bins, values, {
    ...learner,
    ...options,
    train: [{ start: 0, end: Math.min(trainingRows, learner.maxRows ?? Infinity) }],
    validation: stopsEarly ? { start: trainingRows, end: values.length } : undefined,
  });
  return { kind: 'trees', trees: model };
}

function withoutMissing(data: Dataset, values: Float32Array): { data: Dataset; values: Float32Array } {
  if (!values.some(Number.isNaN)) return { data, values };
  const known = (column: Float32Array) => column.filter((_, row) => !Number.isNaN(values[row]));
  const kept = known(values);
  return { data: { rows: kept.length, features: data.features, columns: data.columns.map(known) }, values: kept };
}
