import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../../core/errors.js';
import { readManifest } from '../../lake/manifest.js';
import { SERVICE_NAMES, type Service } from '../../tlc/services.js';
import { readModel } from '../model-file.js';
import { modelFile, TARGETS, targetsOf, trainCommand, type ModelChoice } from '../targets.js';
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

/** Reads saved models. It throws an `InputError` if there is none yet, or if one is damaged or from a newer taxilab. */
export async function loadModels(options: ModelChoice & { out?: string } = {}): Promise<SavedModels> {
  const dir = resolve(options.out ?? 'out');
  const targets = targetsOf(options);
  const [{ label, preTrip }] = targets;
  const models = (await Promise.all(targets.map((target) => readModel(dir, target)))).filter((model) => !!model);
  const train = trainCommand(targets[0]);
  if (models.length === 0) {
    const hasQuote = targetsOf({ ...options, preTrip: true }).some((other) => existsSync(join(dir, modelFile(other))));
    throw new InputError(
      `There is no ${label} model in ${dir} yet.`,
      `Run \`${train}\` first, with the same --out.${hasQuote ? ' Or use its pre-trip model, with --pre-trip.' : ''}`,
    );
  }
  const duration =
    targets[0] === TARGETS.duration ? models[0] : preTrip ? await readModel(dir, TARGETS.duration) : undefined;
  const warnings: string[] = [];
  const fingerprint = (await readManifest(dir))?.fingerprint;
  if (fingerprint && [...models, duration].some((model) => model && model.fingerprint !== fingerprint)) {
    warnings.push(`The model is older than the workspace's data, which has changed. Run \`${train}\` again.`);
  }
  if (models.some((model) => model.synthetic))
    warnings.push('The model was trained on synthetic trips, not real ones.');
  return { models, duration, warnings };
}

/** The model that prices a service's trips, if there is one. With no service, the first. */
export function findModel({ models }: SavedModels, service?: Service): TripModel | undefined {
  const serves = ({ target }: TripModel) =>
    Object.values(TARGETS).some(({ id, services }) => id === target.id && (!service || services.includes(service)));
  return models.find(serves);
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
      : `Add such trips with --data, and run \`${trainCommand(target)}\`.`,
  );
}
