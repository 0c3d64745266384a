import type { Examples } from '../../engine/spark/ml/examples.js';
import type { Mllib } from '../../engine/spark/ml/mllib.js';
import { firstTrees, type TreeEnsemble } from '../../ml/trees/model.js';
import { featureSql } from '../features/features.js';
import { scoresOf, type Regressor } from '../predictor.js';
import { ownColumnsOf, type Target } from '../targets.js';
import { outcomesOf, type Experiment, type FittedLearner, type Outcome } from './fitter.js';

export function truthSql(target: Target): string {
  return target.own ? featureSql(target.column, target.own.columns) : target.column;
}

/** The features and outcome of an experiment, as SQL over the trips of `tripsSql`. */
export function examplesOf({ target, training, furtherSql }: Experiment, from: string, outcome: Outcome): Examples {
  const truth = truthSql(target);
  const labels = {
    rest: target.offset ? `${truth} - ${featureSql(target.offset)}` : truth,
    chance: `CAST(${truth} > 0 AS INTEGER)`,
    amount: `CASE WHEN ${truth} > 0 THEN ${truth} END`,
  };
  const features = training.data.features.map(({ name, kind }) => ({
    name,
    kind,
    sql: furtherSql?.[name] ?? featureSql(name, ownColumnsOf(target)),
  }));
  return { from, features, label: labels[outcome] };
}

export async function fitRegressor(
  mllib: Mllib,
  examples: Examples,
  { experiment, learner, outcome }: { experiment: Experiment; learner: FittedLearner; outcome: Outcome },
): Promise<Regressor> {
  const survey = await mllib.survey(examples);
  const { features } = experiment.training.data;
  const constant = { link: 'identity', base: survey.meanLabel } as const;
  // MLlib refuses to fit where there is nothing to learn.
  if (learner.kind === 'linear') {
    const linear = features.length === 0 ? { ...constant, terms: [] } : (await mllib.linear(survey, learner)).model;
    return { kind: 'linear', linear };
  }
  if (features.length === 0 || survey.rows < 2) {
    return { kind: 'trees', trees: { ...constant, kind: learner.kind, features, trees: [] } };
  }
  const { model } = await mllib.trees(survey, learner.kind, learner);
  const stopsEarly = learner.kind === 'boosted' && learner.patience !== undefined;
  return { kind: 'trees', trees: stopsEarly ? await bestFirstTrees(model, experiment, outcome) : model };
}

/** MLlib's own early stopping ends at the first tree that doesn't help, so it grows them all and they are cut here. */
async function bestFirstTrees(model: TreeEnsemble, experiment: Experiment, outcome: Outcome): Promise<TreeEnsemble> {
  const { validation, target, options } = experiment;
  const misses = Float64Array.from(outcomesOf(validation, target, outcome));
  const quiet = { threads: options.threads, signal: options.signal };
  const errors: number[] = [];
  for (const tree of model.trees) {
    const scores = await scoresOf({ kind: 'trees', trees: { ...model, trees: [tree] } }, validation.data, quiet);
    scores.forEach((score, row) => (misses[row] -= score));
    errors.push(misses.reduce((sum, miss) => sum + (miss ** 2 || 0), 0));
  }
  return firstTrees(model, errors.indexOf(Math.min(...errors)) + 1);
}
