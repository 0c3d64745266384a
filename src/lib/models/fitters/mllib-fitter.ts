import type { Examples } from '../../engine/spark/ml/examples.js';
import { firstTrees, type TreeEnsemble } from '../../ml/trees/model.js';
import { featureSql, type FeatureName } from '../features/features.js';
import { scoresOf } from '../predictor.js';
import type { ClusterTrips } from '../training/cluster-trips.js';
import type { Experiment } from '../training/experiment.js';
import { outcomesOf, type Fitter, type Outcome } from './fitter.js';

/** Has MLlib fit on all the training trips. */
export function clusterFitter(experiment: Experiment, cluster: ClusterTrips): Fitter {
  const { mllib, from } = cluster;
  return {
    async mean(feature) {
      const value = feature ? featureSql(feature) : experiment.target.column;
      return (await cluster.query<{ mean: number }>(`SELECT avg(${value}) AS mean FROM ${from}`))[0].mean;
    },
    async fit(learner, outcome) {
      const survey = await mllib.survey(examplesOf(experiment, cluster, outcome));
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
    },
  };
}

/** The features and outcome of an experiment, as SQL over a cluster's trips. */
export function examplesOf(
  { target, training }: Experiment,
  { from, further }: ClusterTrips,
  outcome: Outcome,
): Examples {
  const { column, offset } = target;
  const labels = {
    rest: offset ? `${column} - ${featureSql(offset)}` : column,
    chance: `CAST(${column} > 0 AS INTEGER)`,
    amount: `CASE WHEN ${column} > 0 THEN ${column} END`,
  };
  const features = training.data.features.map(({ name, kind }) => ({
    name,
    kind,
    sql: further?.[name] ?? featureSql(name as FeatureName),
  }));
  return { from, features, label: labels[outcome] };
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
