import { InputError } from '../../core/errors.js';
import { SERVICE_NAMES, type Service } from '../../tlc/services.js';
import { retraining } from '../targets.js';
import type { TripModel } from '../trip-model.js';

/** A workspace's saved models for one choice of target. Load them once, and price any number of trips. */
export interface SavedModels {
  /** One model or, for tips, the taxi model and the for-hire model, as far as they were trained. */
  models: TripModel[];
  /** Gives a quote its minutes. */
  duration?: TripModel;
  /** That a model is older than the workspace's trips, or was trained on synthetic ones. */
  warnings: string[];
}

export function syntheticWarnings(models: readonly TripModel[]): string[] {
  return models.some((model) => model.synthetic) ? ['The model was trained on synthetic trips, not real ones.'] : [];
}

/** Refuses what a caller without types may give for models. */
export function checkSaved(what: string, saved: unknown): void {
  if (Array.isArray((saved as Partial<SavedModels> | null | undefined)?.models)) return;
  throw new InputError(`The first argument of ${what} must be saved models.`, 'Get them from `await loadModels()`.');
}

/** The model that prices a service's trips, if there is one. With no service, the first. */
export function findModel({ models }: SavedModels, service?: Service): TripModel | undefined {
  return models.find(({ target }) => !service || target.services.includes(service));
}

/** As `findModel`, but having none is an `InputError`. */
export function modelFor(saved: SavedModels, service?: Service): TripModel {
  const model = findModel(saved, service);
  if (model) return model;
  const { target } = saved.models[0];
  throw new InputError(
    `There is no ${target.name} model for ${service ? SERVICE_NAMES[service] : 'these'} trips.`,
    target.name === 'total'
      ? 'Their records have no total: predict the fare instead.'
      : `Add such trips with --data. ${retraining(target)} on them.`,
  );
}
