import { step } from '../../core/progress.js';
import type { KernelOptions } from '../../ml/kernels/options.js';
import { regressionMetrics, type RegressionMetrics } from '../../ml/validation/metrics.js';
import { predictWith, type Predictor, type Regressor } from '../predictor.js';
import type { Learner, Experiment, Outcome, Part } from '../fitters/fitter.js';
import type { Fit } from './evaluation.js';
import { shrunk } from './shrink.js';

export type { Learner };

/** Fits on the training trips. Boosting with `patience` keeps as many trees as suit the validation trips. */
export async function fitLearner(experiment: Experiment, learner: Learner): Promise<Predictor> {
  const { target, training, trainingSet } = experiment;
  const range = target.own?.range;
  if (learner.kind === 'mean') return { kind: 'constant', value: await trainingSet.mean(experiment), range };
  const offset = target.offset && { feature: target.offset, mean: await trainingSet.mean(experiment, target.offset) };
  if (learner.kind === 'offset') return { kind: 'constant', value: 0, offset };
  const fit = (outcome: Outcome) => trainingSet.fit(experiment, learner, outcome);
  if (target.twoPart && training.actual.subarray(0, learner.maxRows).some((actual) => actual > 0)) {
    return { kind: 'product', chance: await fit('chance'), amount: await fit('amount') };
  }
  const rest = await fit('rest');
  const predictorOf = (model: Regressor) => ({ ...(target.preTrip ? shortened(model) : model), offset, range });
  // Boosting that stops early has begun to learn noise.
  const { shrinkage, trees = 0 } = learner.kind === 'boosted' ? learner : {};
  if (shrinkage === undefined || rest.kind !== 'trees' || rest.trees.trees.length >= trees) return predictorOf(rest);
  const [fitted, calmed] = [rest, { ...rest, trees: shrunk(rest.trees, shrinkage) }].map(predictorOf);
  const errorOf = async (predictor: Predictor) =>
    (await scorePart(predictor, experiment.validation, experiment.options)).rmse;
  return (await errorOf(calmed)) < (await errorOf(fitted)) ? calmed : fitted;
}

/** A quote's trees travel inside a web page, and leaves of 17 digits would be half of their weight. */
function shortened(model: Regressor): Regressor {
  if (model.kind !== 'trees') return model;
  const round = (value: number) => Math.round(value * 1e4) / 1e4 || 0;
  const trees = model.trees.trees.map((tree) => ({ ...tree, value: tree.value.map(round) }));
  return { ...model, trees: { ...model.trees, trees } };
}

/** A fit, with its prediction for each validation trip. */
export type Validated = Fit & { predictions: Float64Array };

/** Fits one learner under the name `what`, and scores it on the validation trips. */
export async function fitAndValidate(experiment: Experiment, learner: Learner, what: string): Promise<Validated> {
  const options = namedStep(experiment, what);
  const start = performance.now();
  const predictor = await fitLearner({ ...experiment, options }, learner);
  const seconds = (performance.now() - start) / 1000;
  const predictions = await predictWith(predictor, experiment.validation.data, options);
  const { rmse } = regressionMetrics(experiment.validation.actual, predictions);
  return { predictor, trainingRows: experiment.trainingSet.rows(learner), seconds, validationRmse: rmse, predictions };
}

/** A model's error on some trips. */
export async function scorePart(predictor: Predictor, part: Part, options?: KernelOptions): Promise<RegressionMetrics> {
  return regressionMetrics(part.actual, await predictWith(predictor, part.data, options));
}

/** Starts a step, and gives options under which its progress keeps that name, whatever its parts call themselves. */
export function namedStep({ options }: Experiment, message: string): KernelOptions {
  step(options, message);
  const { threads, signal, onProgress } = options;
  return {
    threads,
    signal,
    onProgress: (event) => onProgress?.(event.kind === 'step' ? { ...event, message } : event),
  };
}
