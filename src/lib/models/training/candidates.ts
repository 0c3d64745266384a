import type { BoostingSettings } from '../../ml/trees/settings.js';
import type { Target } from '../targets.js';
import type { ModelName } from '../trip-model.js';
import type { Learner } from './learners.js';

/** A linear model and a forest of this size gain little from further trips. */
export const SIMPLE_MODEL_ROWS = 1_000_000;

/** Trees × trips, which sets the time that boosting takes. More trips get fewer trees, at a higher rate. */
const BOOSTING_WORK = 160_000_000;

/** The models that are fitted and compared for a target, simplest first, with settings that suit `rows` trips. */
export function candidatesFor(target: Target, rows: number): Record<ModelName, Learner> {
  // The noise in a weight falls with the root of the rows, and so can the penalty that holds it down.
  const lambda = clamp(10 / Math.sqrt(rows), 0.01, 0.3) * (target.own ? lightness(target.own.spread) : 1);
  return {
    baseline: { kind: 'mean' },
    linear: { kind: 'linear', lambda, alpha: 0.8, maxRows: SIMPLE_MODEL_ROWS },
    forest: { kind: 'forest', trees: 20, maxDepth: 10, maxRows: SIMPLE_MODEL_ROWS },
    gbt: { kind: 'boosted', ...(target.boosting ?? boostingFor(target, rows)) },
  };
}

/** A target of one's own has few features, so its penalty is a tenth of the fare's, and less if its values are small. */
const lightness = (spread: number) => Math.min(0.1, spread / 100);

/** Chosen on the validation trips of green 2023, and on months of 2024. */
function boostingFor({ name, preTrip, own }: Target, rows: number): BoostingSettings & { shrinkage?: number } {
  const trees = Math.round(clamp(BOOSTING_WORK / rows, 75, 300));
  const leaves = (share: number) => Math.round(clamp(share * Math.sqrt(rows), 4, 255));
  // At a high rate, the turn to learning noise comes sooner and shows more plainly.
  const isBrisk = trees < 150;
  const schedule = { trees, learningRate: 15 / trees, patience: isBrisk ? 8 : 25, ...(isBrisk && { shrinkage: 100 }) };
  // Nothing is known of another target's scale, or of which few features matter.
  if (own) return { ...schedule, maxLeaves: leaves(0.1), l2: 5 };
  // A tip is mostly whim, which larger trees would only learn by heart.
  if (name === 'tip') return { ...schedule, maxLeaves: leaves(0.04), featureFraction: 0.5 };
  return {
    ...schedule,
    maxLeaves: leaves(preTrip ? 0.12 : 0.17),
    minLeafRows: 5,
    l2: preTrip ? clamp(rows / 5000, 30, 100) : 5,
    featureFraction: isBrisk ? 0.5 : 0.3,
    // A few wild fares and durations would otherwise take up whole trees.
    loss: 'huber',
    huberDelta: name === 'fare' ? 60 : preTrip ? 25 : 20,
  };
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, value));
}
