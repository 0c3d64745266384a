// Rows as a data frame has them, with labels where a model's features list their categories.
import type { Feature } from '../ml/dataset.js';
import { isTypedNumbers, numbersOf } from '../ml/public/arguments.js';

/** A row's values, in the order of the features. Null and NaN are missing. */
export type LabelledRow = ArrayLike<number | string | boolean | null>;

/** Gives a function that checks a row, and puts each label's code in its place. */
export function rowReader(what: string, features: readonly Feature[]) {
  const coders = features.map(({ categories }) => categories && coderOf(categories));
  return (name: string, row: unknown): ArrayLike<number> => {
    const isList = Array.isArray(row) || isTypedNumbers(row);
    const coded = isList ? Array.from<unknown, unknown>(row, (value, at) => coders[at]?.(value) ?? value) : row;
    return numbersOf(what, name, coded, features.length);
  };
}

/** A label that the model never saw is missing, as in LightGBM. Where no label is like a number, a number is a code. */
function coderOf(categories: NonNullable<Feature['categories']>) {
  const codes = new Map(categories.map((label, code) => [String(label), code]));
  const takesCodes = [...codes.keys()].every((label) => Number.isNaN(parseFloat(label)));
  return (value: unknown): number | undefined => {
    if (typeof value === 'number' && takesCodes) return value;
    const isLabel = typeof value === 'number' || typeof value === 'string' || typeof value === 'boolean';
    return isLabel ? (codes.get(String(value)) ?? NaN) : undefined;
  };
}
