// Which models a request stands for, and saving them.

import { checkOptionNames, checkWhole } from '../../core/checks.js';
import { InputError, LacksData } from '../../core/errors.js';
import { fingerprint } from '../../core/fingerprint.js';
import { without } from '../../core/objects.js';
import { warn } from '../../core/progress.js';
import { checkOwned, writeOwnedFile } from '../../lake/store/owned-files.js';
import type { Selection, Workspace } from '../../lake/workspace.js';
import { SELECTION_OPTIONS, stepsOf, type SelectionOptions } from '../../trips/steps.js';
import { stepsFrom } from '../../trips/trips.js';
import { checkModelName, companionId } from '../model-names.js';
import { checkOwnOptions, OWN_OPTIONS, type OwnOptions } from '../own/options.js';
import { ownTarget, type Remarks } from '../own/own-target.js';
import {
  modelFile,
  standardTarget,
  TARGET_NAMES,
  TARGETS,
  targetsOf,
  type Target,
  type TargetName,
} from '../targets.js';
import { bordersFor } from './borders.js';
import { fitTarget, type Trained } from './fit-target.js';
import { saveQuoteFile } from './quote-file.js';
import type { Fitted } from './sample.js';
import { trainingWarnings } from './warnings.js';

export interface TrainRequest extends OwnOptions, SelectionOptions {
  /** The model's name. One on a selection, or with other features, gets one by default, and replaces no standard one. */
  name?: string;
  /** The model that knows only zones and the time of departure. `duration` always is. Default false. */
  preTrip?: boolean;
  /**
   * The most trips to train on. Default: on Spark, all; for the fare, all that the memory budget allows; otherwise
   * 1,000,000.
   */
  maxRows?: number;
}

/** A request for a standard target. */
export interface TrainOptions extends TrainRequest {
  target?: TargetName;
}

export const MODEL_OPTIONS = ['name', 'preTrip', 'maxRows', ...OWN_OPTIONS];

/** A saved model, with what it was fitted on, and what its user should know. */
export type Saved = Trained & Fitted & Remarks;

/**
 * Trains and saves the chosen model, which comes first in the result, and those that go with it: the duration for a
 * quote, and the for-hire tip beside the taxi tip. Trips with no distances give the pre-trip model in any case.
 */
export async function trainModels(trips: Selection, options: TrainRequest = {}): Promise<Trained[]> {
  return (await trainChosen(trips, options)).map(({ model, evaluation }) => ({ model, evaluation }));
}

/** @param exactly Refuses trips with no distances, rather than give them the pre-trip model. */
export async function trainChosen(
  selection: Selection,
  options: TrainRequest,
  { exactly = false } = {},
): Promise<Saved[]> {
  checkOptionNames('trainModels', options, [...MODEL_OPTIONS, ...SELECTION_OPTIONS]);
  const { name, target = 'fare', features, preTrip, maxRows, split, boosting } = options;
  checkOwnOptions(options);
  if (name !== undefined) checkModelName(name);
  if (maxRows !== undefined) checkWhole('maxRows', maxRows, 1);
  const trips = stepsFrom(selection).after(stepsOf(options));
  const workspace = await (trips.steps.length > 0 ? trips : selection).resolve();
  const changes = {
    ...(maxRows && { maxRows, maxSparkRows: maxRows }),
    ...(split && { split }),
    ...(boosting && { boosting }),
  };

  if (features === undefined && TARGET_NAMES.some((standard) => standard === target)) {
    return trainStandard(workspace, exactly ? options : withFallback(workspace, options), changes);
  }
  if (preTrip) {
    throw new InputError(
      'A model of one’s own has no pre-trip form.',
      'Give it only features that are known before the trip.',
    );
  }
  const own = await ownTarget(trips, options);
  return [await save(workspace, { ...own.target, ...changes }, name, own)];
}

function withFallback(workspace: Workspace, options: TrainRequest): TrainRequest {
  const lacksDistance =
    targetsOf(options)[0].needs.includes('distance_miles') && workspace.lacks('distance_miles').length > 0;
  if (!lacksDistance || workspace.lacks(...TARGETS['fare-pre-trip'].needs).length > 0) return options;
  warn(workspace.task, 'These trips have no distances, so the pre-trip model is trained, from zones and time.');
  return { ...options, preTrip: true };
}

async function trainStandard(workspace: Workspace, options: TrainRequest, changes: Partial<Target>): Promise<Saved[]> {
  const targets = targetsOf(options);
  const served = targets.filter(({ services }) => services.some((service) => workspace.services.includes(service)));
  const saved: Saved[] = [];
  const lacking: LacksData[] = [];
  const train = async (target: Target) => {
    const first = saved.at(0)?.model.target.id;
    const name = first === undefined ? options.name : standardTarget(first) ? undefined : companionId(first, target);
    try {
      saved.push(await save(workspace, { ...target, ...changes }, name));
    } catch (error) {
      if (!(error instanceof LacksData)) throw error;
      lacking.push(error);
    }
  };
  for (const target of served.length > 0 ? served : targets) await train(target);
  if (saved.length === 0) throw lacking[0];
  if (targets[0].preTrip && targets[0] !== TARGETS.duration) await train(TARGETS.duration);
  for (const { problem } of lacking) warn(workspace.task, problem);
  return saved;
}

/** Trains a target, unless that has been done on these trips, and saves its model and its metrics. */
export async function trainTarget(trips: Selection, target: Target): Promise<Trained> {
  const { model, evaluation } = await save(await trips.resolve(), target);
  return { model, evaluation };
}

async function save(workspace: Workspace, target: Target, name?: string, remarks?: Remarks): Promise<Saved> {
  const { dir, task } = workspace;
  const id = name ?? idOf(workspace, target);
  const metricsFile = `results/${id}-metrics.json`;
  await checkOwned(dir, modelFile({ id }), metricsFile);
  const { model: fitted, evaluation } = await fitTarget(workspace, target);
  const model = { ...fitted, target: { ...fitted.target, id }, borders: await bordersFor(workspace, fitted) };
  await writeOwnedFile(dir, modelFile({ id }), JSON.stringify(model), task);
  await saveQuoteFile(workspace, model);
  const metrics = { fingerprint: workspace.fingerprint, ...evaluation };
  await writeOwnedFile(dir, metricsFile, JSON.stringify(metrics, null, 1), task);
  const warnings = [...(remarks?.warnings ?? []), ...trainingWarnings(target, { model, evaluation })];
  for (const warning of warnings) warn(task, warning);
  return { workspace, target, model, evaluation, warnings, leftOut: remarks?.leftOut ?? [] };
}

/** Only a standard target, on all the trips, has a standard name. Any other gets a digest of how it differs. */
export function idOf({ selection }: Workspace, target: Target): string {
  const digestOf = (some: Target) => fingerprint([without(some, ['maxRows', 'maxSparkRows']), selection?.key]);
  const standard = standardTarget(target.id);
  if (!standard && !target.own && !selection) return target.id;
  if (standard && !selection && digestOf(target) === digestOf(standard)) return target.id;
  return `${target.id}-${digestOf(target).slice(0, 8)}`;
}
