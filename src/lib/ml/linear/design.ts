import { InputError } from '../../core/errors.js';
import type { Dataset } from '../dataset.js';
import { MISSING_LEVEL } from './linear-model.js';

/** Float32 holds every whole number below this. */
const CODE_LIMIT = 2 ** 24;

export interface NumericColumns {
  kind: 'numeric';
  name: string;
  feature: number;
  column: number;
  /** The column that is 1 where the value is missing, if it ever is. */
  missingColumn?: number;
  /** The mean of the known values. It is subtracted before anything is summed, which keeps the sums accurate. */
  centre: number;
}

export interface CategoryColumns {
  kind: 'category';
  name: string;
  feature: number;
  /** The column of the first level; the others follow it. */
  column: number;
  levels: number[];
  /** The position in `levels` of each code, at `code − MISSING_LEVEL`. */
  positions: Int32Array;
}

/**
 * The columns of the design matrix, which is never built. The dense ones come first: the constant 1, the target, and
 * the numbers. Then comes one column for each level of each category.
 */
export interface Design {
  numbers: NumericColumns[];
  categories: CategoryColumns[];
  denseWidth: number;
  width: number;
}

export const CONSTANT = 0;
export const TARGET = 1;
export const FIRST_INPUT = 2;

/** Finds the columns that these rows need. */
export function designOf(data: Dataset): Design {
  const numbers: NumericColumns[] = [];
  const categories: CategoryColumns[] = [];
  let width = FIRST_INPUT;
  data.features.forEach(({ name, kind }, feature) => {
    if (kind !== 'numeric') return;
    const { mean, known } = meanOfKnown(data.columns[feature], data.rows);
    const column = width++;
    numbers.push({ kind, name, feature, column, missingColumn: known < data.rows ? width++ : undefined, centre: mean });
  });
  const denseWidth = width;
  data.features.forEach(({ name, kind }, feature) => {
    if (kind !== 'category') return;
    const levels = levelsOf(name, data.columns[feature], data.rows);
    const positions = new Int32Array((levels.at(-1) ?? 0) - MISSING_LEVEL + 1);
    levels.forEach((level, at) => (positions[level - MISSING_LEVEL] = at));
    categories.push({ kind, name, feature, column: width, levels, positions });
    width += levels.length;
  });
  return { numbers, categories, denseWidth, width };
}

function meanOfKnown(values: Float32Array, rows: number): { mean: number; known: number } {
  let sum = 0;
  let known = 0;
  for (let row = 0; row < rows; row++) {
    if (!Number.isFinite(values[row])) continue;
    sum += values[row];
    known++;
  }
  return { mean: known === 0 ? 0 : sum / known, known };
}

function levelsOf(name: string, codes: Float32Array, rows: number): number[] {
  let largest = 0;
  for (let row = 0; row < rows; row++) if (codes[row] > largest) largest = codes[row];
  const seen = new Uint8Array(Math.min(CODE_LIMIT, Math.floor(largest) + 1) - MISSING_LEVEL);
  const levels: number[] = [];
  for (let row = 0; row < rows; row++) {
    const code = codes[row];
    if (code < 0 || code >= CODE_LIMIT || code > Math.floor(code)) {
      throw new InputError(`The category "${name}" has the code ${code}.`, 'Give whole numbers from 0 to 2²⁴ − 1.');
    }
    const level = Number.isNaN(code) ? MISSING_LEVEL : code | 0;
    if (seen[level - MISSING_LEVEL] === 0) levels.push(level);
    seen[level - MISSING_LEVEL] = 1;
  }
  return levels.sort((a, b) => a - b);
}
