import { sharedFloat32 } from '../../core/shared-array.js';
import type { Bisection } from '../../ml/cluster/bisecting.js';
import type { KMeans } from '../../ml/cluster/lloyd.js';
import type { Mixture } from '../../ml/cluster/mixture.js';
import type { Points } from '../../ml/cluster/points.js';
import type { Dataset } from '../../ml/dataset.js';
import type { KernelOptions } from '../../ml/kernels/options.js';
import type { Regularisation } from '../../ml/linear/settings.js';
import type { BoostingSettings, TreeSettings } from '../../ml/trees/settings.js';
import type { Routes } from '../features/routes.js';
import type { TripColumns, Input } from '../features/trip-columns.js';
import { columnNamed, type Regressor } from '../predictor.js';
import type { Target } from '../targets.js';
import type { PartName, Split } from '../training/split.js';
import type { FittedBy, ModelName } from '../trip-model.js';

/** A way to fit a model, with its settings. `offset` is the target's first estimate alone, and learns nothing. */
export type Learner = (
  | { kind: 'mean' }
  | { kind: 'offset' }
  | ({ kind: 'linear' } & Regularisation)
  | ({ kind: 'forest' } & TreeSettings)
  | ({
      kind: 'boosted';
      /** If it stops early, its trees are also tried `shrunk` by this many rows. */
      shrinkage?: number;
    } & BoostingSettings)
) & {
  /** Learns from no more than this many of the training trips, unless MLlib fits it. Default: all. */
  maxRows?: number;
};

export type FittedLearner = Extract<Learner, { kind: 'linear' | 'forest' | 'boosted' }>;

/** What one regressor learns: the truth less any offset, whether the truth is above zero, or the truth where it is. */
export type Outcome = 'rest' | 'chance' | 'amount';

/** Some trips, their features, and the truth. */
export interface Part {
  trips: TripColumns;
  data: Dataset;
  actual: Float32Array;
}

/** A target's trips, split and ready to fit. Within each part the order is random, so any prefix is a fair sample. */
export interface Experiment extends Record<PartName, Part> {
  target: Target;
  split: Split;
  /** The three parts end to end: training, validation, test. */
  all: Part;
  /** What the fits learn from. `training` may be only a sample of it. */
  trainingSet: TrainingSet;
  /** SQL for any features that were added to those of the target. */
  furtherSql?: Record<string, string>;
  /** The threads, progress and signal of every fit. */
  options: KernelOptions;
}

/** A target's training trips, wherever they are. */
export interface TrainingSet {
  /** SQL over silver that holds for them. */
  where: string;
  /** Learnt from them, if any feature reads routes. */
  routes?: Routes;
  /** How many of them a learner learns from. */
  rows(learner?: Learner): number;
  /** Of a feature, or else of the truth. */
  mean(experiment: Experiment, feature?: string): Promise<number>;
  fit(experiment: Experiment, learner: FittedLearner, outcome: Outcome): Promise<Regressor>;
}

/** The trips that have been read for a target, before they have routes. */
export interface Reading {
  target: Target;
  split: Split;
  trips: TripColumns;
  usesRoutes: boolean;
  /** SQL for the training trips in which an input is hidden. */
  hidden: Partial<Record<Input, string>>;
}

/** Trips to cluster: a sample as points, and the same points of all the trips as SQL over silver. */
export interface PointSet {
  points: Points;
  where: string;
  columns: string[];
}

/** What fits models and clusters: taxilab's own kernels on the trips that were read, or MLlib on all of them. */
export interface Fitter {
  name: FittedBy;
  /** How many training trips it reads into this process and fits on, of a target of which memory holds `affordable`. */
  rowsFor(target: Target, affordable: number): { read: number; fitted: number };
  /** The models to compare, simplest first, with settings that suit `rows` trips. */
  candidates(target: Target, rows: number): Record<ModelName, Learner>;
  /** Takes on a target's training trips, and gives those that were read their routes. */
  take(reading: Reading): Promise<{ trainingSet: TrainingSet; trips: TripColumns }>;
  kMeans(set: PointSet, k: number, options: KernelOptions): Promise<KMeans>;
  bisection(set: PointSet, k: number, options: KernelOptions): Promise<Bisection>;
  /** Has as many components as `start` has clusters, and may start from them. */
  mixture(
    set: PointSet,
    start: KMeans,
    options: KernelOptions & { varianceFloor: number },
  ): Promise<Pick<Mixture, 'components'>>;
}

/** The outcome of the first `rows` trips; NaN for a trip that has none. */
export function outcomesOf(
  { actual, data }: Part,
  { offset }: Target,
  outcome: Outcome,
  rows = data.rows,
): Float32Array {
  const values = sharedFloat32(rows);
  const estimates = offset && columnNamed(data, offset);
  const valueOf = {
    rest: (row: number) => actual[row] - (estimates?.[row] ?? 0),
    chance: (row: number) => Number(actual[row] > 0),
    amount: (row: number) => (actual[row] > 0 ? actual[row] : NaN),
  }[outcome];
  for (let row = 0; row < rows; row++) values[row] = valueOf(row);
  return values;
}
