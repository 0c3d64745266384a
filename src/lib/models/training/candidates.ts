import type { BoostingSettings } from '../../ml/trees/settings.js';
import type { Target } from '../targets.js';
import type { FittedBy, ModelName } from '../trip-model.js';
import type { Learner } from './learners.js';

/** A linear model and a forest of this size gain little from further trips. */
const SIMPLE_MODEL_ROWS = 1_000_000;

/** Trees × trips, which sets the time that boosting takes. More trips get fewer trees, at a higher rate. */
const BOOSTING_WORK = 160_000_000;

/** The models that are fitted and compared for a target, simplest first, with settings that suit `rows` trips. */
export function candidatesFor(target: Target, rows: number, by: FittedBy = 'taxilab'): Record<ModelName, Learner> {
  // The noise in a weight falls with the root of the rows, and so can the penalty that holds it down.
  const lambda = clamp(10 / Math.sqrt(rows), 0.01, 0.3);
  const cap = by === 'mllib' ? {} : { maxRows: SIMPLE_MODEL_ROWS };
  return {
    baseline: { kind: 'mean' },
    linear: { kind: 'linear', lambda, alpha: 0.8, ...cap },
    forest: { kind: 'forest', trees: 20, maxDepth: 10, ...(by === 'mllib' ? { minLeafRows: 20 } : cap) },
    gbt: { kind: 'boosted', ...(by === 'mllib' ? mllibBoostingFor : boostingFor)(target, rows) },
  };
}

/** MLlib reads every trip once for each level of each tree, so its trees are few. Its rate counts double. */
function mllibBoostingFor({ name }: Target, rows: number): BoostingSettings {
  const trees = Math.round(clamp(Math.sqrt(rows) / 4, 10, 40));
  const maxDepth = Math.round(clamp(Math.log10(rows), 3, 8)) - (name === 'tip' ? 2 : 0);
  return { trees, maxDepth, learningRate: 0.1, minLeafRows: 20, patience: trees };
}

/** Chosen on the validation trips of green 2023. */
function boostingFor({ name, preTrip }: Target, rows: number): BoostingSettings {
  const trees = Math.round(clamp(BOOSTING_WORK / rows, 75, 300));
  const leaves = (share: number) => Math.round(clamp(share * Math.sqrt(rows), 4, 255));
  const schedule = { trees, learningRate: 15 / trees, patience: 25 };
  // A tip is mostly whim, which larger trees would only learn by heart.
  if (name === 'tip') return { ...schedule, maxLeaves: leaves(0.04), featureFraction: 0.5 };
  return {
    ...schedule,
    maxLeaves: leaves(preTrip ? 0.28 : 0.17),
    minLeafRows: 5,
    l2: preTrip ? 30 : 5,
    featureFraction: trees < 150 ? 0.5 : 0.3,
    // A few wild fares and durations would otherwise take up whole trees.
    loss: 'huber',
    huberDelta: preTrip ? 25 : 20,
  };
}

function clamp(value: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, value));
}
