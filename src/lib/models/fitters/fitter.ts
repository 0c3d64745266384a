import { sharedFloat32 } from '../../core/shared-array.js';
import type { Regularisation } from '../../ml/linear/settings.js';
import type { BoostingSettings, TreeSettings } from '../../ml/trees/settings.js';
import type { FeatureName } from '../features/features.js';
import { columnNamed, type Regressor } from '../predictor.js';
import type { Target } from '../targets.js';
import type { Part } from '../training/experiment.js';

/** A way to fit a model, with its settings. `offset` is the target's first estimate alone, and learns nothing. */
export type Learner = (
  | { kind: 'mean' }
  | { kind: 'offset' }
  | ({ kind: 'linear' } & Regularisation)
  | ({ kind: 'forest' } & TreeSettings)
  | ({ kind: 'boosted' } & BoostingSettings)
) & {
  /** Learns from no more than this many of the training trips, unless it runs on a cluster. Default: all. */
  maxRows?: number;
};

export type FittedLearner = Extract<Learner, { kind: 'linear' | 'forest' | 'boosted' }>;

/** What one regressor learns: the truth less any offset, whether the truth is above zero, or the truth where it is. */
export type Outcome = 'rest' | 'chance' | 'amount';

/** What learns from an experiment's training trips: taxilab's kernels, or a cluster. */
export interface Fitter {
  /** Of a feature, or else of the truth. */
  mean(feature?: FeatureName): Promise<number>;
  fit(learner: FittedLearner, outcome: Outcome): Promise<Regressor>;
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
