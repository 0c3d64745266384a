import { listOf } from '../../core/format.js';
import type { Target } from '../targets.js';
import type { TripModel } from '../trip-model.js';
import type { Trained } from './fit-target.js';

/** With more than this share of the mean's error, a model may have won the validation by luck. */
const NO_BETTER = 0.995;

/** That a model is no better than the mean, and that features which were asked for went unused. */
export function trainingWarnings({ own, features, split }: Target, { model, evaluation }: Trained): string[] {
  const { models, best } = evaluation;
  const isByLuck = best !== 'baseline' && models[best].rmse > NO_BETTER * models.baseline.rmse;
  const unused = own ? features.filter((name) => !model.features.some((feature) => feature.name === name)) : [];
  return [
    ...(unused.length > 0 ? [`The model leaves out ${listOf(unused)}, in which the training trips don't differ.`] : []),
    ...(split === 'latest-months' && evaluation.testMonths.length === 0
      ? ['These trips have too few months to test on the latest, so the test trips are a random 15%.']
      : []),
    ...meanWarnings(model),
    ...(isByLuck ? [`No model of the ${model.target.label} beat the mean by much on the test trips.`] : []),
  ];
}

export function meanWarnings({ best, target }: TripModel): string[] {
  if (best !== 'baseline') return [];
  return [
    `No model of the ${target.label} beat the mean on the validation trips, so every trip gets the same prediction.`,
  ];
}
