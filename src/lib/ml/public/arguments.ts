// The checks of `taxilab/ml` and `taxilab/shap-ts`. They stand at the entry, so the code behind may trust its types.
import { InputError } from '../../core/errors.js';
import { plural } from '../../core/format.js';
import { checkArgument, fieldsOf, kind, listOfKind, NUMBER, wholeFrom, wrongArgument } from '../../core/kinds.js';
import { classOf } from '../../core/shared-array.js';
import type { Points } from '../cluster/points.js';
import { roundedColumns, type Dataset } from '../dataset.js';
import type { LinearModel } from '../linear/linear-model.js';
import type { TreeEnsemble } from '../trees/model.js';
import { isFeature } from '../trees/validate.js';

export const NUMBERS = listOfKind('a list of numbers', NUMBER);
export const FEATURES = listOfKind("a list of { name, kind }, each kind 'numeric' or 'category'", kind('', isFeature));

export function isTypedNumbers(value: unknown): value is ArrayLike<number> {
  return ArrayBuffer.isView(value) && !/^(Big|DataView)/.test(classOf(value));
}

/** Checks a typed array or a list of numbers, and gives it back with NaN for null. It may need one for `each` of something. */
export function numbersOf(
  what: string,
  name: string,
  value: unknown,
  length?: number,
  each = 'feature',
): ArrayLike<number> {
  const isTyped = isTypedNumbers(value);
  if (!isTyped && !Array.isArray(value)) throw wrongArgument(what, name, value, 'a Float32Array or a list of numbers');
  const list = value as ArrayLike<unknown>;
  if (length !== undefined && list.length !== length) {
    throw new InputError(
      `In ${what}, ${name} needs ${plural(length, 'value')}, but has ${list.length}.`,
      `Give one for each ${each}.`,
    );
  }
  if (isTyped) return list as ArrayLike<number>;
  return Array.from(list, (item, at) => {
    if (typeof item === 'number' || item === null) return item ?? NaN;
    throw wrongArgument(what, `${name}[${at}]`, item, 'a number, or NaN for a missing value');
  });
}

/** One value for each row. Only what is not yet a Float32Array is copied. */
export function columnOf(what: string, name: string, value: unknown, rows: number): Float32Array {
  const numbers = numbersOf(what, name, value, rows, 'row');
  return classOf(numbers) === 'Float32Array' ? (numbers as Float32Array) : Float32Array.from(numbers);
}

export function checkedPoints(what: string, points: Points, name = 'points'): Points {
  const { columns } = fieldsOf(points);
  if (!Array.isArray(columns)) throw wrongArgument(what, name, points, '{ rows, columns }');
  const { rows } = points;
  checkArgument(what, `${name}.rows`, rows, wholeFrom(0));
  return { rows, columns: columns.map((column, at) => columnOf(what, `${name}.columns[${at}]`, column, rows)) };
}

export function checkedDataset(what: string, data: Dataset, name = 'data'): Dataset {
  if (!Array.isArray(fieldsOf(data).columns)) {
    throw wrongArgument(what, name, data, 'a Dataset, { rows, features, columns }; datasetOf makes one from rows');
  }
  const { features, columns } = data;
  checkArgument(what, `${name}.features`, features, FEATURES);
  if (columns.length !== features.length) {
    const sizes = `${plural(columns.length, 'column')} for ${plural(features.length, 'feature')}`;
    throw new InputError(`In ${what}, ${name} has ${sizes}.`, 'Give one column for each feature.');
  }
  const { rows, unrounded } = data;
  checkArgument(what, `${name}.rows`, rows, wholeFrom(0));
  const given = columns.map((column, at) => numbersOf(what, `${name}.columns[${at}]`, column, rows, 'row'));
  const isKept = Array.isArray(unrounded) && unrounded.every(isTypedNumbers);
  return { rows, features, ...(isKept && { unrounded: data.unrounded }), ...roundedColumns(given) };
}

/**
 * Tells trees from other things; the functions behind check each tree. They remember a model that they have seen, and a
 * caller may have changed it since, so unless it is frozen they get this copy.
 */
export function checkTrees(what: string, model: TreeEnsemble): TreeEnsemble {
  const { trees, features } = fieldsOf(model);
  if (Array.isArray(trees) && FEATURES.accepts(features)) return Object.isFrozen(model) ? model : { ...model };
  throw wrongArgument(
    what,
    'model',
    model,
    'the `model` in the result of fitBoosted or fitForest, or what fromLightGbm or fromXgboost gives',
  );
}

export function checkLinear(what: string, model: LinearModel): void {
  const { link, base, terms } = fieldsOf(model);
  const isLink = link === 'identity' || link === 'logit';
  if (isLink && NUMBER.accepts(base) && Array.isArray(terms) && terms.every(isTerm)) return;
  throw wrongArgument(what, 'model', model, 'the result of fitElasticNet or fitLogistic');
}

function isTerm(value: unknown): boolean {
  const { kind, mean, slope, missingWeight, missingShare, levels, weights, meanWeight } = fieldsOf(value);
  if (kind === 'numeric') return NUMBERS.accepts([mean, slope, missingWeight, missingShare]);
  return kind === 'category' && [levels, weights, [meanWeight]].every(NUMBERS.accepts);
}
