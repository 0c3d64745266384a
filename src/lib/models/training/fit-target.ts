// From trips to a tested model, in the same steps for every target and on every engine.

import { LacksData } from '../../core/errors.js';
import type { Workspace } from '../../lake/workspace.js';
import { fitterOf } from '../fitters/choose-fitter.js';
import type { Fitter } from '../fitters/fitter.js';
import { slimExperiment } from '../fitters/slim.js';
import { fitInSpace, personaSettings } from '../personas/fit.js';
import type { PersonaModel } from '../personas/model.js';
import { tripSpace } from '../personas/space.js';
import { givesBills } from '../quote/bill.js';
import { learnCharges } from '../quote/learn-charges.js';
import type { Target } from '../targets.js';
import { MODEL_FORMAT_VERSION, MODEL_NAMES, type ModelName, type TripModel } from '../trip-model.js';
import { calibrate, ratesForFormula } from './calibrate.js';
import { SIMPLE_MODEL_ROWS } from './candidates.js';
import { chooseModel, isClearlyBetter } from './choose-model.js';
import { evaluate, type Evaluation } from './evaluation.js';
import { prepareExperiment, rowLimit, type Experiment } from './experiment.js';
import { fitAndValidate, namedStep, type Learner, type Validated } from './learners.js';
import { meanwhile } from './meanwhile.js';
import { profileOf } from './profile.js';

/** A model, and how it did on the test trips. */
export interface Trained {
  model: TripModel;
  evaluation: Evaluation;
}

/** Four centres in three dimensions are placed as well by this many trips as by more. */
const PERSONA_ROWS = 200_000;

/** Fits every candidate, chooses on the validation trips, and tests. It is done once for a workspace's trips. */
export function fitTarget(workspace: Workspace, target: Target): Promise<Trained> {
  const fitter = fitterOf(workspace);
  const rows = fitter.rowsFor(target, Math.min(rowLimit(workspace, target), workspace.trips));
  const settings = {
    format: MODEL_FORMAT_VERSION,
    target: { ...target, maxRows: rows.read, maxSparkRows: rows.fitted },
    fits: fitter.candidates(target, rows.fitted),
  };
  return workspace.cached(`model-${target.id}`, settings, async () => {
    const prepare = () => prepareExperiment(workspace, target, { maxRows: rows.read, fitter });
    const experiment = await (fitter.name === 'taxilab' ? slimExperiment(prepare, SIMPLE_MODEL_ROWS) : prepare());
    const { training, validation, trainingSet } = experiment;
    const learners = fitter.candidates(target, trainingSet.rows());
    const fits = await fitCandidates(experiment, learners, workspace);

    const options = namedStep(experiment, `Calibrating and testing the ${target.label} model`);
    const best = bestOf(fits, validation.actual);

    const { id, name, preTrip, label, needs, column, services, own } = target;
    const [personas, profiles] = await Promise.all([
      own ? undefined : trainingPersonas(fitter, { ...experiment, options }),
      meanwhile(() => profileOf(training.trips)),
    ]);
    const byFormula = ratesForFormula(target, validation, fits[best].predictions);
    const model: TripModel = {
      formatVersion: MODEL_FORMAT_VERSION,
      target: { id, name, preTrip, label, needs, column, services, own },
      selection: workspace.selection?.about || undefined,
      fingerprint: workspace.fingerprint,
      synthetic: workspace.synthetic,
      trainingRows: fits[best].trainingRows,
      fittedBy: fitter.name,
      features: [...training.data.features],
      settings: learners,
      best,
      profiles,
      personas,
      zones: [...workspace.zones],
      intervals: await calibrate({ target, profiles, byFormula }, validation, fits[best].predictions, options),
      predictors: byModel((kind) => fits[kind].predictor),
      routes: trainingSet.routes,
      charges: givesBills({ target }) ? await learnCharges(workspace, trainingSet.where) : undefined,
      byFormula,
    };
    return { model, evaluation: await evaluate({ ...experiment, options }, fits, model) };
  });
}

/** A few wild trips can tip a close contest, so a model of half the boosted trees’ trips must win clearly. */
function bestOf(fits: Record<ModelName, Validated>, actual: Float32Array): ModelName {
  const best =
    MODEL_NAMES[
      chooseModel(
        actual,
        MODEL_NAMES.map((kind) => fits[kind].predictions),
      )
    ];
  const hadFewer = 2 * fits[best].trainingRows <= fits.gbt.trainingRows;
  return hadFewer && !isClearlyBetter(actual, fits[best].predictions, fits.gbt.predictions) ? 'gbt' : best;
}

/** Personas fitted on the training trips alone, if these have distances and durations. */
export async function trainingPersonas(
  fitter: Fitter,
  { training, trainingSet, options }: Experiment,
): Promise<PersonaModel | undefined> {
  const { distance_miles: distance, fare, duration_min: duration } = training.trips.columns;
  const settings = personaSettings({ sample: PERSONA_ROWS });
  try {
    const space = tripSpace({ distance, fare, duration }, settings);
    return (await fitInSpace(space, settings.k, options, { fitter, where: trainingSet.where })).model;
  } catch (error) {
    if (error instanceof LacksData) return undefined;
    throw error;
  }
}

async function fitCandidates(experiment: Experiment, learners: Record<ModelName, Learner>, { services }: Workspace) {
  const { target } = experiment;
  const metered = target.name === 'fare' && target.offset === 'tariff' && services.some((name) => name !== 'fhvhv');
  const { baseline, ...others } = learners;
  // A first estimate alone is a harder baseline than the mean, and the fair one.
  const estimate = metered
    ? 'tariff'
    : target.preTrip && target.offset && target.name !== 'total'
      ? 'route'
      : undefined;
  const all: Record<string, Learner> = { baseline, ...(estimate && { [estimate]: { kind: 'offset' } }), ...others };
  const fits: Record<string, Validated> = {};
  for (const [name, learner] of Object.entries(all)) {
    fits[name] = await fitAndValidate(experiment, learner, `Fitting the ${target.label} model (${name})`);
  }
  return fits as Record<ModelName, Validated>;
}

function byModel<Value>(valueOf: (name: ModelName) => Value): Record<ModelName, Value> {
  return { baseline: valueOf('baseline'), linear: valueOf('linear'), forest: valueOf('forest'), gbt: valueOf('gbt') };
}
