import { LacksData } from '../../core/errors.js';
import { step, warn } from '../../core/progress.js';
import { hasMllib } from '../../engine/spark/ml/load.js';
import { checkOwned, writeOwnedFile } from '../../lake/store/owned-files.js';
import type { Workspace, Selection } from '../../lake/workspace.js';
import type { KernelOptions } from '../../ml/kernels/options.js';
import type { TripFeature } from '../features/features.js';
import { clusterPoints, mllibPersonas } from '../personas/cluster-fit.js';
import { fitPersonas, personaSettings } from '../personas/fit.js';
import type { PersonaModel } from '../personas/model.js';
import { tripSpace } from '../personas/space.js';
import { predictWith } from '../predictor.js';
import { modelFile, TARGETS, targetsOf, type ModelChoice, type Target } from '../targets.js';
import { MODEL_FORMAT_VERSION, MODEL_NAMES, type ModelName, type TripModel } from '../trip-model.js';
import { calibrate } from './calibrate.js';
import { candidatesFor } from './candidates.js';
import { evaluate, type Evaluation, type Fit } from './evaluation.js';
import { prepareExperiment, rowLimit, type Experiment } from './experiment.js';
import { fitLearner, scorePart, timed, trainingRowsOf, type Learner } from './learners.js';
import { profileOf } from './profile.js';

/** A model, and how it did on the test trips. */
export interface Trained {
  model: TripModel;
  evaluation: Evaluation;
}

export interface TrainOptions extends ModelChoice {
  /**
   * The most trips to train on. Default: on Spark, all; for the fare, all that the memory budget allows; otherwise
   * 1,000,000.
   */
  maxRows?: number;
}

/** Four centres in three dimensions are placed as well by this many trips as by more. */
const PERSONA_ROWS = 200_000;

/** Of the trips that a cluster trains on, this many are read, to say what a usual trip is like. */
const DESCRIBED_ROWS = 200_000;

/**
 * Trains and saves the chosen model, which comes first in the result, and those that go with it: the duration for a
 * quote, and the for-hire tip beside the taxi tip. Trips with no distances give the pre-trip model in any case.
 */
export async function trainModels(workspace: Workspace, options: TrainOptions = {}): Promise<Trained[]> {
  let targets = targetsOf(options);
  const lacksDistance = targets[0].needs.some(
    (column) => column === 'distance_miles' && workspace.lacks(column).length,
  );
  if (lacksDistance && workspace.lacks(...TARGETS['fare-pre-trip'].needs).length === 0) {
    warn(workspace.task, 'These trips have no distances, so the pre-trip model is trained, from zones and time.');
    targets = targetsOf({ ...options, preTrip: true });
  }
  const served = targets.filter(({ services }) => services.some((service) => workspace.services.includes(service)));
  const trained: Trained[] = [];
  const lacking: LacksData[] = [];
  const train = async (target: Target) => {
    try {
      const { maxRows } = options;
      trained.push(
        await trainTarget(workspace, maxRows === undefined ? target : { ...target, maxRows, maxClusterRows: maxRows }),
      );
    } catch (error) {
      if (!(error instanceof LacksData)) throw error;
      lacking.push(error);
    }
  };
  for (const target of served.length > 0 ? served : targets) await train(target);
  if (trained.length === 0) throw lacking[0];
  if (targets[0].preTrip && targets[0] !== TARGETS.duration) await train(TARGETS.duration);
  for (const { problem } of lacking) warn(workspace.task, problem);
  return trained;
}

/** Trains a target, unless that has been done on these trips, and saves its model and its metrics. */
export async function trainTarget(selection: Selection, target: Target): Promise<Trained> {
  const workspace = await selection.resolve();
  const { dir, fingerprint, task } = workspace;
  const metricsFile = `results/${target.id}-metrics.json`;
  await checkOwned(dir, modelFile(target), metricsFile);
  const trained = await fitTarget(workspace, target);
  await writeOwnedFile(dir, modelFile(target), JSON.stringify(trained.model), task);
  await writeOwnedFile(dir, metricsFile, JSON.stringify({ fingerprint, ...trained.evaluation }, null, 1), task);
  return trained;
}

/** Fits every candidate, chooses on the validation trips, and tests. It is done once for a workspace's trips. */
export function fitTarget(workspace: Workspace, target: Target): Promise<Trained> {
  const fittedBy = hasMllib(workspace) ? 'mllib' : 'taxilab';
  const maxRows = Math.min(
    rowLimit(workspace, target),
    workspace.trips,
    fittedBy === 'mllib' ? DESCRIBED_ROWS : Infinity,
  );
  const mostRows = fittedBy === 'mllib' ? Math.min(target.maxClusterRows ?? Infinity, workspace.trips) : maxRows;
  const settings = {
    format: MODEL_FORMAT_VERSION,
    target: { ...target, maxRows, maxClusterRows: mostRows },
    fits: candidatesFor(target, mostRows, fittedBy),
  };
  return workspace.cached(`model-${target.id}`, settings, async () => {
    const experiment = await prepareExperiment(workspace, target, { maxRows, final: true });
    const { training, validation } = experiment;
    const learners = candidatesFor(target, trainingRowsOf(experiment), fittedBy);
    const fits = await fitCandidates(experiment, learners, workspace);
    const best = MODEL_NAMES.reduce((a, b) => (fits[b].validationRmse < fits[a].validationRmse ? b : a));
    const options = namedStep(experiment, `Calibrating and testing the ${target.label} model`);
    const { id, name, preTrip, label, needs } = target;
    const model: TripModel = {
      formatVersion: MODEL_FORMAT_VERSION,
      target: { id, name, preTrip, label, needs },
      fingerprint: workspace.fingerprint,
      synthetic: workspace.synthetic,
      trainingRows: fits[best].trainingRows,
      fittedBy,
      features: training.data.features as TripFeature[],
      settings: learners,
      best,
      profiles: profileOf(training.trips),
      personas: await trainingPersonas(workspace, { ...experiment, options }),
      zones: [...workspace.zones],
      intervals: await calibrate(
        validation,
        await predictWith(fits[best].predictor, validation.data, options),
        options,
      ),
      predictors: byModel((kind) => fits[kind].predictor),
      routes: experiment.routes,
    };
    return { model, evaluation: await evaluate({ ...experiment, options }, fits, model) };
  });
}

/** Personas fitted on the training trips alone, if these have distances and durations. */
export async function trainingPersonas(
  workspace: Workspace,
  experiment: Experiment,
): Promise<PersonaModel | undefined> {
  const { training, cluster, options } = experiment;
  const { distance_miles: distance, fare, duration_min: duration } = training.trips.columns;
  try {
    const [trips, settings] = [{ distance, fare, duration }, personaSettings({ sample: PERSONA_ROWS })];
    if (!cluster) return await fitPersonas(trips, { ...options, ...settings });
    const { scaler } = tripSpace(trips, settings);
    const points = clusterPoints(scaler, cluster.where);
    // Targets that learn from the same trips share one fit.
    const fit = () => mllibPersonas(cluster.mllib, points, scaler, settings.k);
    return (await workspace.cached('training-personas', { points, settings }, fit)).model;
  } catch (error) {
    if (error instanceof LacksData) return undefined;
    throw error;
  }
}

/** Fits one learner under the name `what`, and scores it on the validation trips. */
export async function fitAndValidate(experiment: Experiment, learner: Learner, what: string): Promise<Fit> {
  const options = namedStep(experiment, what);
  const { result: predictor, seconds } = await timed(() => fitLearner({ ...experiment, options }, learner));
  const { rmse } = await scorePart(predictor, experiment.validation, options);
  return { predictor, trainingRows: trainingRowsOf(experiment, learner), seconds, validationRmse: rmse };
}

async function fitCandidates(experiment: Experiment, learners: Record<ModelName, Learner>, { services }: Workspace) {
  const { target } = experiment;
  const metered = target.name === 'fare' && target.offset === 'tariff' && services.some((name) => name !== 'fhvhv');
  const { baseline, ...others } = learners;
  const all: Record<string, Learner> = { baseline, ...(metered ? { tariff: { kind: 'offset' } } : {}), ...others };
  const fits: Record<string, Fit> = {};
  for (const [name, learner] of Object.entries(all)) {
    const what = `Fitting the ${target.label} model (${name})${experiment.cluster ? ' on Spark' : ''}`;
    fits[name] = await fitAndValidate(experiment, learner, what);
  }
  return fits as Record<ModelName, Fit>;
}

/** Starts a step, and gives options under which its progress keeps that name, whatever its parts call themselves. */
function namedStep({ options }: Experiment, message: string): KernelOptions {
  step(options, message);
  const { threads, signal, onProgress } = options;
  return {
    threads,
    signal,
    onProgress: (event) => onProgress?.(event.kind === 'step' ? { ...event, message } : event),
  };
}

function byModel<Value>(valueOf: (name: ModelName) => Value): Record<ModelName, Value> {
  return { baseline: valueOf('baseline'), linear: valueOf('linear'), forest: valueOf('forest'), gbt: valueOf('gbt') };
}
