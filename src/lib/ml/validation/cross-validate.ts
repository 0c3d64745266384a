import { checkName, checkWhole } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { checkArgument, fieldsOf, kind } from '../../core/kinds.js';
import { step, type TaskOptions } from '../../core/progress.js';
import { pickRows, type Dataset, type Predict } from '../dataset.js';
import { foldRanges } from './folds.js';
import { mean, regressionMetrics, type RegressionMetrics } from './metrics.js';
import { orderOf, type OrderOptions } from './split.js';

/** Fits any model to some rows, and gives the function that predicts others. A grid search also passes a setting. */
export type Learner<Setting = void> = (
  data: Dataset,
  target: Float32Array,
  setting: Setting,
) => Predict | Promise<Predict>;

export interface CrossValidationOptions<Scores = RegressionMetrics> extends OrderOptions, TaskOptions {
  /** How many parts are held out in turn, 2 or more. Default 5. */
  folds?: number;
  /** Gives named numbers for one fold. Default `regressionMetrics`. */
  metrics?: (actual: Float32Array, predicted: Float64Array) => Scores;
}

export interface CrossValidation<Scores = RegressionMetrics> {
  /** The mean of each metric over the folds. */
  scores: Scores;
  folds: Scores[];
  /** For each row, in the data's order, the prediction of the model that didn't learn from it. */
  predictions: Float64Array;
}

export interface GridSearchOptions<Scores = RegressionMetrics> extends CrossValidationOptions<Scores> {
  /** The metric that decides: the most of r2, accuracy or auc, and the least of any other. Default: the first. */
  by?: NoInfer<keyof Scores & string>;
}

export interface GridSearch<Setting, Scores = RegressionMetrics> {
  /** Every combination, with the last setting varying fastest. */
  grid: { setting: Setting; scores: Scores; folds: Scores[] }[];
  /** Of equals, the first. */
  best: GridSearch<Setting, Scores>['grid'][number];
}

const MORE_IS_BETTER = ['r2', 'accuracy', 'auc'];

const PREDICT = kind('a function from a Dataset to its predictions', (value) => typeof value === 'function');
const SCORES = kind('an object of numbers, such as { rmse }', (value) => {
  const scores = Object.values(fieldsOf(value));
  return scores.length > 0 && scores.every((score) => typeof score === 'number');
});

/** Holds out each fold of the rows in turn, and scores a model that has learnt from the others (Stone, 1974). */
export async function crossValidate<Scores extends object = RegressionMetrics>(
  data: Dataset,
  target: Float32Array,
  learner: Learner,
  options: CrossValidationOptions<Scores> = {},
): Promise<CrossValidation<Scores>> {
  const { metrics = regressionMetrics } = options;
  const ranges = foldRanges(data.rows, checkWhole('folds', options.folds ?? 5, 2, data.rows));
  const order = orderOf(data.rows, options);
  const predictions = new Float64Array(data.rows);
  const folds: Record<string, number>[] = [];
  for (const [fold, { start, end }] of ranges.entries()) {
    step(options, 'Cross-validating', fold, ranges.length);
    const [heldOut, rest] = [order.subarray(start, end), order.filter((_, at) => at < start || at >= end)];
    const [test, train] = [heldOut, rest].map((rows) => pickRows({ data, target }, rows));
    const predict = await learner(train.data, train.target);
    checkArgument('cross-validation', 'the result of learner', predict, PREDICT);
    const predicted = checkedPredictions(await predict(test.data), heldOut);
    heldOut.forEach((row, at) => (predictions[row] = predicted[at]));
    const scores = metrics(test.target, predicted);
    checkArgument('cross-validation', 'the result of metrics', scores, SCORES);
    folds.push(scores as Record<string, number>);
  }
  const means = Object.keys(folds[0]).map((name) => [name, mean(folds.map((fold) => fold[name]))]);
  return { scores: Object.fromEntries(means) as Scores, folds: folds as Scores[], predictions };
}

function checkedPredictions(answer: ArrayLike<number>, rows: Uint32Array): Float64Array {
  const isWhole = (value: unknown) => fieldsOf(value).length === rows.length;
  checkArgument('cross-validation', 'the predictions', answer, kind(`one for each of ${rows.length} rows`, isWhole));
  const predicted = Float64Array.from(answer);
  const wrong = predicted.findIndex((value) => !Number.isFinite(value));
  if (wrong < 0) return predicted;
  throw new InputError(`The learner predicted ${answer[wrong]} for row ${rows[wrong]}.`, 'Give finite numbers.');
}

/** Cross-validates every combination of some settings, on the same folds. */
export async function gridSearch<Setting extends object, Scores extends object = RegressionMetrics>(
  data: Dataset,
  target: Float32Array,
  grid: { [Name in keyof Setting]: readonly Setting[Name][] },
  learner: Learner<NoInfer<Setting>>,
  options: GridSearchOptions<Scores> = {},
): Promise<GridSearch<Setting, Scores>> {
  const settings = Object.entries<readonly unknown[]>(grid).reduce<object[]>(
    (partial, [name, values]) => partial.flatMap((setting) => values.map((value) => ({ ...setting, [name]: value }))),
    [{}],
  ) as Setting[];
  const tried: GridSearch<Setting, Scores>['grid'] = [];
  const losses: number[] = [];
  for (const setting of settings) {
    step(options, 'Searching the grid', tried.length, settings.length);
    const learn: Learner = (rows, values) => learner(rows, values, setting);
    const { scores, folds } = await crossValidate(data, target, learn, { ...options, onProgress: undefined });
    tried.push({ setting, scores, folds });
    losses.push(lossOf(scores as Record<string, number>, options.by));
  }
  return { grid: tried, best: tried[losses.indexOf(losses.reduce((a, b) => Math.min(a, b)))] };
}

function lossOf(scores: Record<string, number>, by = Object.keys(scores)[0]): number {
  const score = scores[checkName('metric', by, Object.keys(scores))];
  if (!Number.isNaN(score)) return MORE_IS_BETTER.includes(by) ? -score : score;
  throw new InputError(
    `The metric ${by} is NaN on a fold, so it can't decide the search.`,
    'Leave out rows whose target is missing, use fewer folds, or name another metric with `by`.',
  );
}
