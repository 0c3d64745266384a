import { checkArgument, checkedOptions, fieldsOf, FLAG, kind, listOfKind, NUMBER } from '../../core/kinds.js';
import { TASK_KINDS, textOf, wholeFrom, type Kind, type Kinds } from '../../core/kinds.js';
import * as binning from '../trees/binning.js';
import * as fit from '../trees/fit.js';
import * as lightGbmText from '../trees/import/from-lightgbm.js';
import * as xgboostJson from '../trees/import/from-xgboost.js';
import * as lightGbm from '../trees/lightgbm.js';
import * as ensemble from '../trees/model.js';
import * as oneRow from '../trees/predict-row.js';
import * as predict from '../trees/predict.js';
import type { BoostingSettings, FitOptions, TreeSettings } from '../trees/settings.js';
import { checkedDataset, checkTrees, columnOf, FEATURES, isTypedNumbers, numbersOf } from './arguments.js';

const RANGE = kind('a range of rows, { start, end }', (value) =>
  [fieldsOf(value).start, fieldsOf(value).end].every(wholeFrom(0).accepts),
);

const BINNED = kind('the result of binDataset', (value) => {
  const { rows, features, columns } = fieldsOf(value);
  const isBinned = ({ bins, labels }: Record<string, unknown>) =>
    isTypedNumbers(bins) && bins.length === rows && Array.isArray(labels);
  return FEATURES.accepts(features) && Array.isArray(columns) && columns.map(fieldsOf).every(isBinned);
});

/** `withColumns` checks it further. */
const COLUMN = kind('a number for each row', (value) => typeof value === 'object');

const FILE_TEXT = kind(
  "the text of the model's file, as readFile(path, 'utf8') gives it",
  (value) => typeof value === 'string',
);

const BINNING: Kinds<binning.BinningOptions> = { train: RANGE, maxBins: NUMBER, ...TASK_KINDS };

const FOREST: Kinds<TreeSettings & FitOptions> = {
  trees: NUMBER,
  maxDepth: NUMBER,
  maxLeaves: NUMBER,
  minLeafRows: NUMBER,
  l2: NUMBER,
  rowFraction: NUMBER,
  featureFraction: NUMBER,
  categorySmoothing: NUMBER,
  categoryL2: NUMBER,
  maxSplitCategories: NUMBER,
  minGroupRows: NUMBER,
  seed: NUMBER,
  train: listOfKind('a list of ranges of rows, [{ start, end }]', RANGE),
  validation: RANGE,
  offset: COLUMN,
  weights: COLUMN,
  ...TASK_KINDS,
};

const BOOSTING: Kinds<BoostingSettings & FitOptions> = {
  ...FOREST,
  loss: textOf('squared, huber, logistic, poisson or quantile'),
  level: NUMBER,
  huberDelta: NUMBER,
  learningRate: NUMBER,
  patience: NUMBER,
};

const PREDICTING: Kinds<predict.PredictOptions> = { raw: FLAG, offset: COLUMN, ...TASK_KINDS };

/** The options of all the functions on trees. */
export const TREE_OPTIONS = Object.keys({ ...BINNING, ...BOOSTING, ...PREDICTING });

function withColumns<Options extends Pick<FitOptions, 'offset' | 'weights'>>(
  what: string,
  options: Options,
  rows: number,
): Options {
  const checked = (name: 'offset' | 'weights') => options[name] && columnOf(what, name, options[name], rows);
  return { ...options, offset: checked('offset'), weights: checked('weights') };
}

export const binDataset: typeof binning.binDataset = async (data, options) =>
  binning.binDataset(checkedDataset('binDataset', data), checkedOptions('binDataset', options, BINNING, TREE_OPTIONS));

function checkedFit(what: string, fitTrees: typeof fit.fitBoosted, kinds: Record<string, Kind>): typeof fitTrees {
  return async (data, target, options) => {
    checkArgument(what, 'data', data, BINNED);
    const settings = withColumns(what, checkedOptions(what, options, kinds, TREE_OPTIONS), data.rows);
    return fitTrees(data, columnOf(what, 'target', target, data.rows), settings);
  };
}

export const fitBoosted: typeof fit.fitBoosted = checkedFit('fitBoosted', fit.fitBoosted, BOOSTING);

export const fitForest: typeof fit.fitForest = checkedFit('fitForest', fit.fitForest, FOREST);

export const predictTrees: typeof predict.predictTrees = async (model, data, options) => {
  const what = 'predictTrees';
  const trees = checkTrees(what, model);
  const checked = checkedDataset(what, data);
  return predict.predictTrees(
    trees,
    checked,
    withColumns(what, checkedOptions(what, options, PREDICTING, TREE_OPTIONS), data.rows),
  );
};

export const predictRow: typeof oneRow.predictRow = (model, row) => {
  checkTrees('predictRow', model);
  return oneRow.predictRow(model, numbersOf('predictRow', 'row', row, model.features.length));
};

export const firstTrees: typeof ensemble.firstTrees = (model, count) => {
  checkTrees('firstTrees', model);
  checkArgument('firstTrees', 'count', count, wholeFrom(1));
  return ensemble.firstTrees(model, count);
};

export const toLightGbm: typeof lightGbm.toLightGbm = (model, options) => {
  checkTrees('toLightGbm', model);
  return lightGbm.toLightGbm(
    model,
    checkedOptions('toLightGbm', options, { offset: textOf('the name of an input'), offsetMean: NUMBER }),
  );
};

export const fromLightGbm: typeof lightGbmText.fromLightGbm = (text) => {
  checkArgument('fromLightGbm', 'text', text, FILE_TEXT);
  return lightGbmText.fromLightGbm(text);
};

export const fromXgboost: typeof xgboostJson.fromXgboost = (jsonText, options) => {
  checkArgument('fromXgboost', 'jsonText', jsonText, FILE_TEXT);
  return xgboostJson.fromXgboost(jsonText, checkedOptions('fromXgboost', options, { bestIteration: FLAG }));
};
