import { mean, regressionMetrics, type RegressionMetrics } from '../../../ml/validation/metrics.js';
import { runsOf } from '../../../models/explain/summaries.js';
import type { Part } from '../../../models/fitters/fitter.js';
import { dailyErrors, type DailyErrors } from '../../../models/training/daily-errors.js';
import type { FittedBy } from '../../../models/trip-model.js';
import type { LinearPart } from './linear-part.js';

export interface TipStudyOptions {
  lambdas?: readonly number[];
  alphas?: readonly number[];
  /** Default 5. */
  folds?: number;
  /** The most trips that the linear models learn from. */
  sampleRows?: number;
}

/** How one model did on the test trips. */
export interface TipScore extends RegressionMetrics {
  name: string;
  /** For the interval of a difference from another model. */
  days: DailyErrors;
  /** The test trips in ten equal groups by prediction, with each group's mean prediction and mean tip. */
  tenths: { predicted: number; actual: number }[];
}

/** The studies' linear model of one kind of tip, beside other models on the same test trips. */
export interface TipStudy {
  /** For use after "the": "taxi tip". */
  label: string;
  /** The linear model: one part, or a chance and a size that are multiplied. */
  parts: LinearPart[];
  /** Where the model has two parts, one elastic net over all the trips, for comparison. */
  single?: LinearPart;
  /** How many trips there are to learn from, and how many the boosted trees took. */
  availableTrips: number;
  boostedTrips: number;
  boostedBy: FittedBy;
  testTrips: number;
  /** `fare` is a straight line in the fare alone: what a model must beat. */
  scores: Record<'mean' | 'fare' | 'linear' | 'boosted', TipScore> & { single?: TipScore };
}

export function scoreOf(name: string, test: Part, predicted: Float64Array): TipScore {
  const { actual } = test;
  const order = [...actual.keys()].sort((a, b) => predicted[a] - predicted[b]);
  const tenths = runsOf(order, 10).map((rows) => ({
    predicted: mean(rows.map((row) => predicted[row])),
    actual: mean(rows.map((row) => actual[row])),
  }));
  return { name, ...regressionMetrics(actual, predicted), tenths, days: dailyErrors(test, predicted) };
}
