import { checkArgument, checkedOptions, fieldsOf, FLAG, FUNCTION, kind, NUMBER } from '../../core/kinds.js';
import { TASK_KINDS, textOf, wholeFrom, type Kinds } from '../../core/kinds.js';
import * as dataset from '../dataset.js';
import * as validation from '../validation/cross-validate.js';
import * as metrics from '../validation/metrics.js';
import * as split from '../validation/split.js';
import { checkedDataset, columnOf, numbersOf } from './arguments.js';

const ORDER: Kinds<split.OrderOptions> = { shuffle: FLAG, seed: NUMBER };
const SPLIT: Kinds<split.SplitOptions> = { test: NUMBER, ...ORDER };
const FOLDS: Kinds<validation.CrossValidationOptions<object>> = {
  folds: NUMBER,
  metrics: FUNCTION,
  ...ORDER,
  ...TASK_KINDS,
};
const SEARCH: Kinds<validation.GridSearchOptions<object>> = { by: textOf('the name of a metric'), ...FOLDS };
const KINDRED = Object.keys({ ...SPLIT, ...SEARCH });

const GRID = kind('a list of values for each setting, such as { maxDepth: [3, 5] }', (value) => {
  const lists = Array.isArray(value) ? [] : Object.values(fieldsOf(value));
  return lists.length > 0 && lists.every((list) => Array.isArray(list) && list.length > 0);
});

function checkedPart(what: string, data: dataset.Dataset, target: Float32Array) {
  return [checkedDataset(what, data), columnOf(what, 'target', target, data.rows)] as const;
}

export const sliceRows: typeof dataset.sliceRows = (data, start, end) => {
  checkArgument('sliceRows', 'start', start, wholeFrom(0));
  checkArgument('sliceRows', 'end', end, wholeFrom(start));
  return dataset.sliceRows(checkedDataset('sliceRows', data), start, end);
};

export const splitRows: typeof split.splitRows = (data, target, options) =>
  split.splitRows(...checkedPart('splitRows', data, target), checkedOptions('splitRows', options, SPLIT, KINDRED));

export const crossValidate: typeof validation.crossValidate = async (data, target, learner, options) => {
  const what = 'crossValidate';
  const part = checkedPart(what, data, target);
  checkArgument(what, 'learner', learner, FUNCTION);
  return validation.crossValidate(...part, learner, checkedOptions(what, options, FOLDS, KINDRED));
};

export const gridSearch: typeof validation.gridSearch = async (data, target, grid, learner, options) => {
  const what = 'gridSearch';
  const part = checkedPart(what, data, target);
  checkArgument(what, 'grid', grid, GRID);
  checkArgument(what, 'learner', learner, FUNCTION);
  return validation.gridSearch(...part, grid, learner, checkedOptions(what, options, SEARCH, KINDRED));
};

function checkedPair(what: string, actual: unknown, predicted: unknown) {
  return [numbersOf(what, 'actual', actual), numbersOf(what, 'predicted', predicted)] as const;
}

export const regressionMetrics: typeof metrics.regressionMetrics = (actual, predicted) =>
  metrics.regressionMetrics(...checkedPair('regressionMetrics', actual, predicted));

export const classificationMetrics: typeof metrics.classificationMetrics = (actual, predicted) =>
  metrics.classificationMetrics(...checkedPair('classificationMetrics', actual, predicted));
