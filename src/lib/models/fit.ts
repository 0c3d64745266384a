// A model as a thing to work with: its scores, predictions and explanations.

import { join } from 'node:path';
import { checkOptionNames } from '../core/checks.js';
import type { Value } from '../engine/engine.js';
import type { Selection } from '../lake/workspace.js';
import type { RegressionMetrics } from '../ml/validation/metrics.js';
import type { DataTable } from '../trips/data-table.js';
import { rowsOf, type SelectionOptions } from '../trips/steps.js';
import { isTrips, stepsFrom } from '../trips/trips.js';
import { limeOfTrip, type LimeComparisonOptions } from './explain/compare-with-lime.js';
import { explainTrips, predictedBy, type Explained } from './explain/explain-model.js';
import { explainOneTrip } from './explain/explain-trip.js';
import type { LimeComparison, ModelExplanation, Predicted, Waterfall } from './explain/explanation.js';
import { exportLightGbm, type Exported } from './serving/export.js';
import { predictRows, predictSelection } from './serving/predict-table.js';
import { predictTrip, type TripPrediction } from './serving/predict-trip.js';
import { TRIP_FACTS, type Trip, withTextTime, type TimedTrip } from './serving/trip.js';
import { modelFile } from './targets.js';
import type { Evaluation } from './training/evaluation.js';
import { MODEL_OPTIONS, trainChosen, type Saved, type TrainRequest } from './training/train.js';

export type FitOptions = Omit<TrainRequest, keyof SelectionOptions>;

/** One trip: its facts as `predictTrip` takes them, or values by the names of columns, or some of each. */
export type TripValues = Omit<TimedTrip, 'columns'> & { [column: string]: Value | Date | undefined };

/** Any column predicted from any others. It has been saved, and shows itself. */
export interface Model {
  readonly kind: 'model';
  /** What `predict --model` and `loadModels` call it. */
  readonly name: string;
  readonly file: string;
  readonly target: Predicted;
  readonly features: readonly string[];
  /** The trips that it learnt from, for use after "trips", unless they were all of silver. */
  readonly selection?: string;
  /** Of the kind that validation chose, on the test trips. A yes or a no has those of a classifier too. */
  readonly scores: RegressionMetrics & Pick<Evaluation, 'coverage'> & Partial<NonNullable<Evaluation['chances']>>;
  /** The split, the scores of the mean and of every kind, and the errors by segment. */
  readonly evaluation: Evaluation;
  readonly warnings: readonly string[];
  /** A sentence for each kind of trip that it could not learn from, with its count. */
  readonly leftOut: readonly string[];
  /** For trips, rows or a table: a table with `prediction`, `low` and `high`. */
  predict(trips: Selection | readonly object[] | { objects(): unknown }): Promise<DataTable>;
  /** For one trip: its prediction and interval, and what was assumed. */
  predict(trip: TripValues): Promise<TripPrediction>;
  /** Exact Shapley values over a sample of the test trips, by default 1,000. */
  explain(sampleRows?: number): Promise<ModelExplanation>;
  /** Exact Shapley values of one trip. */
  explain(trip: TripValues): Promise<Waterfall>;
  /** LIME's weights for one trip, beside sampled Shapley values. */
  lime(trip: TripValues, options?: LimeComparisonOptions): Promise<LimeComparison>;
  /** Writes its boosted trees as LightGBM text. */
  export(file: string): Promise<Exported>;
}

/** Fits the mean, a linear model, a forest and boosted trees, and saves the best with its intervals. */
export async function fit(trips: Selection, options: FitOptions = {}): Promise<Model> {
  stepsFrom(trips);
  checkOptionNames('fit', options, MODEL_OPTIONS);
  return modelOf(await trainChosen(trips, options, { exactly: true }));
}

function modelOf(saved: Saved[]): Model {
  const [{ workspace, model, evaluation, warnings, leftOut }] = saved;
  const { rmse, mae, r2 } = evaluation.models[model.best];
  const explained: Explained = { ...saved[0], kind: model.best === 'baseline' ? 'gbt' : model.best };
  const models = saved.map((each) => each.model);
  const served = {
    models: models.filter(({ target }) => target.name === model.target.name),
    duration: models.find(({ target }) => target.name === 'duration'),
    warnings: [],
  };
  const predict = async (input: object) => {
    if (isTrips(input)) return predictSelection(model, stepsFrom(input));
    const isMany = Array.isArray(input) || 'objects' in Object(input);
    return isMany ? predictRows(workspace, model, rowsOf(input)) : predictTrip(served, tripOf(input));
  };
  const explain = async (what?: number | object) =>
    typeof what === 'object' ? explainOneTrip(explained, tripOf(what)) : explainTrips(explained, what);
  return {
    kind: 'model',
    name: model.target.id,
    file: join(workspace.dir, modelFile(model.target)),
    target: predictedBy(explained),
    features: model.features.map(({ name }) => name),
    selection: model.selection,
    scores: { rmse, mae, r2, coverage: evaluation.coverage, ...evaluation.chances },
    evaluation,
    warnings,
    leftOut,
    predict: predict as Model['predict'],
    explain: explain as Model['explain'],
    lime: async (trip, options) => limeOfTrip(explained, tripOf(trip), options),
    export: (file) => exportLightGbm(served, { save: file }),
  };
}

/** A null, as a row of silver may have, is left to the reader of columns. */
function tripOf(values: object): Trip {
  const entries = Object.entries(Object(values) as Record<string, unknown>);
  const isFact = ([name, value]: [string, unknown]) => value !== null && TRIP_FACTS.some((fact) => fact === name);
  const columns = Object.fromEntries(entries.filter((entry) => !isFact(entry)));
  return withTextTime({ columns, ...Object.fromEntries(entries.filter(isFact)) } as TimedTrip);
}

export function isModel(value: unknown): value is Model {
  const { kind, evaluation } = Object(value) as Partial<Model>;
  return kind === 'model' && evaluation !== undefined;
}
