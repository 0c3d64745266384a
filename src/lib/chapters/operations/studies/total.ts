// The usual comparison of models of the total, run twice: with and without three parts of the total among the inputs.
import type { Workspace } from '../../../lake/workspace.js';
import { firstTrees } from '../../../ml/trees/model.js';
import type { RegressionMetrics } from '../../../ml/validation/metrics.js';
import type { FeatureName } from '../../../models/features/features.js';
import type { Predictor } from '../../../models/predictor.js';
import { TARGETS, type Target } from '../../../models/targets.js';
import { prepareExperiment, withFeatures, type Experiment } from '../../../models/training/experiment.js';
import { scorePart, type Learner, fitAndValidate } from '../../../models/training/learners.js';
import type { Split } from '../../../models/training/split.js';

const TRIP_FEATURES: readonly FeatureName[] = [
  'distance_miles',
  'duration_min',
  'speed_mph',
  'passengers',
  'pickup_zone_id',
  'dropoff_zone_id',
  'service',
  'month',
  'pickup_hour',
  'weekday',
  'tariff_period',
];

const PARTS_OF_TOTAL: readonly FeatureName[] = ['tip', 'tolls', 'extra'];

const FOREST_SIZES = [20, 100];
const BOOSTED_TREES = 50;

export interface TotalStudySettings {
  /** The most trips to train on. Default 200,000. */
  maxRows?: number;
  /** The boosted trees' search. Default 3, 5 and 7. */
  depths?: readonly number[];
  /** Default 0.1 and 0.3. */
  rates?: readonly number[];
}

export interface TotalStudy extends Pick<Split, 'rows' | 'available' | 'testMonths'> {
  /** Those of tip, tolls and extras that the trips have. */
  parts: string[];
  /** Errors on the test trips, simplest model first. */
  models: { name: string; without: RegressionMetrics; withParts: RegressionMetrics }[];
  /** Errors on the validation trips, without the parts, best first. */
  search: { depth: number; rate: number; rmse: number }[];
}

/** Throws `LacksData` if there are too few taxi trips with a total. */
export function studyTotal(workspace: Workspace, settings: TotalStudySettings = {}): Promise<TotalStudy> {
  const { maxRows = 200_000, depths = [3, 5, 7], rates = [0.1, 0.3] } = settings;
  const target: Target = {
    ...TARGETS.total,
    features: [...TRIP_FEATURES, ...PARTS_OF_TOTAL],
    offset: undefined,
    maxRows,
  };
  return workspace.cached('total-study', { target, depths, rates }, async () => {
    const leaky = await prepareExperiment(workspace, target);
    const { data } = leaky.all;
    const isPart = data.features.map(({ name }) => PARTS_OF_TOTAL.some((part) => part === name));
    const fair = withFeatures(leaky, {
      rows: data.rows,
      features: data.features.filter((_, at) => !isPart[at]),
      columns: data.columns.filter((_, at) => !isPart[at]),
    });

    const search = [];
    for (const depth of depths) {
      for (const rate of rates) search.push({ depth, rate, ...(await fit(fair, boosted(depth, rate))) });
    }
    const [best] = search.sort((a, b) => a.validationRmse - b.validationRmse);
    const without = await testModels(fair, best.predictor);
    const withParts = await testModels(leaky, (await fit(leaky, boosted(best.depth, best.rate))).predictor);
    const { rows, available, testMonths } = leaky.split;
    return {
      rows,
      available,
      testMonths,
      parts: data.features.filter((_, at) => isPart[at]).map(({ name }) => name),
      models: without.map(({ name, error }, at) => ({ name, without: error, withParts: withParts[at].error })),
      search: search.map(({ depth, rate, validationRmse }) => ({ depth, rate, rmse: validationRmse })),
    };
  });
}

function boosted(maxDepth: number, learningRate: number): Learner {
  return { kind: 'boosted', trees: BOOSTED_TREES, maxDepth, learningRate };
}

function fit(experiment: Experiment, learner: Learner) {
  return fitAndValidate(experiment, learner, 'Comparing models of the total');
}

/** The smaller forest is the first trees of the larger, which is the same as a fit of its own. */
async function testModels(experiment: Experiment, boostedTrees: Predictor) {
  const predictorOf = async (learner: Learner) => (await fit(experiment, learner)).predictor;
  const forest = await predictorOf({ kind: 'forest', trees: Math.max(...FOREST_SIZES), maxDepth: 10 });
  const predictors: [string, Predictor][] = [
    ['Mean', await predictorOf({ kind: 'mean' })],
    ['Linear', await predictorOf({ kind: 'linear', lambda: 0.01, alpha: 0 })],
    ...FOREST_SIZES.map((size): [string, Predictor] => [
      `Forest of ${size} trees`,
      forest.kind === 'trees' ? { ...forest, trees: firstTrees(forest.trees, size) } : forest,
    ]),
    ['Boosted trees', boostedTrees],
  ];
  const tested = [];
  for (const [name, predictor] of predictors) {
    tested.push({ name, error: await scorePart(predictor, experiment.test, experiment.options) });
  }
  return tested;
}
