import type { Feature } from '../../ml/dataset.js';
import type { DependenceGroup, SwarmDot } from './summaries.js';

/** The kinds of model that are explained, with their names for a reader. */
export const EXPLAINED = { gbt: 'Boosted trees', forest: 'Random forest', linear: 'Linear' } as const;

export type ExplainedKind = keyof typeof EXPLAINED;

/** What one feature does to one model's predictions, over a sample of trips. */
export interface FeatureEffect {
  feature: string;
  label: string;
  kind: Feature['kind'];
  /** The mean size of its contribution, whichever the sign. */
  meanAbs: number;
  /** True if a group of `dependence` may hold several values. */
  isBinned?: boolean;
  swarm: SwarmDot[];
  dependence: (DependenceGroup & { text: string })[];
}

/** What a model predicts. */
export interface Predicted {
  /** For use after "the": "pre-trip fare". */
  label: string;
  /** The target's column, which tells its unit. */
  column: string;
  /** True if the target is a yes or a no, and a prediction its chance. */
  yesNo: boolean;
  /** The kind of model that is explained, or that leads where there are several. */
  kind: ExplainedKind;
}

/** The Shapley values of a target's models, in summary. */
export interface ModelExplanation extends Predicted {
  /** How many test trips were explained. */
  trips: number;
  /** The feature that is the models' first estimate, if they have one. */
  offset?: string;
  /** In each, the features run from the most important to the least. */
  models: Record<ExplainedKind, { base: number; importance: FeatureEffect[] }>;
}

/** A feature or input of one trip. */
export interface Fact {
  label: string;
  /** Its value, for a reader. */
  text: string;
}

/** The exact Shapley values of a model for one trip. */
export interface Waterfall extends Predicted {
  /** The trip in words. */
  trip: string;
  /** What was taken for the inputs that weren't given. */
  assumed: string[];
  base: number;
  prediction: number;
  /** The largest first. */
  steps: (Fact & { contribution: number })[];
}

/** LIME and sampled Shapley values of a model for one trip, over the trip's own inputs. */
export interface LimeComparison extends Omit<Waterfall, 'steps'> {
  samples: number;
  seeds: number;
  /** How many training trips the inputs were redrawn from. */
  backgroundTrips: number;
  r2: number;
  localPrediction: number;
  /** By the size of the Shapley value, the largest first. `spread` is over seeds, and `error` is a standard error. */
  inputs: (Fact & { condition: string; weight: number; spread: number; shapley: number; error: number })[];
}
