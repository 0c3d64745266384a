import type { Target } from '../targets.js';
import type { ModelName } from '../trip-model.js';
import type { Learner } from './learners.js';

/** A linear model and a forest of this size learn nothing more from further trips. */
const SIMPLE_MODEL_ROWS = 1_000_000;

/** Trees × trips, which sets the time that boosting takes. More trips get fewer trees, at a higher rate. */
const BOOSTING_WORK = 150_000_000;

/** The models that are fitted and compared for a target, simplest first, with settings that suit `rows` trips. */
export function candidatesFor(target: Target, rows: number): Record<ModelName, Learner> {
  const trees = clamp(BOOSTING_WORK / rows, 50, 300);
  return {
    baseline: { kind: 'mean' },
    linear: {
      kind: 'linear',
      lambda: clamp(1e6 / rows ** 0.5, 1000, 1e5) / 1e5,
      alpha: 0.8,
      maxRows: SIMPLE_MODEL_ROWS,
    },
    forest: { kind: 'forest', trees: 20, maxDepth: 10, maxRows: SIMPLE_MODEL_ROWS },
    gbt: {
      kind: 'boosted',
      trees,
      learningRate: Math.min(0.3, 15 / trees),
      maxLeaves: clamp(rows ** 0.5 / (target.name === 'tip' ? 24 : 6), 4, 255),
      featureFraction: 0.5,
      patience: 25,
    },
  };
}

function clamp(value: number, least: number, most: number): number {
  return Math.round(Math.min(most, Math.max(least, value)));
}
