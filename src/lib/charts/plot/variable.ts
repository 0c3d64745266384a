// What a column holds, judged by its name and its values.
import { figure, isYearLike, shortened } from '../../core/format.js';
import { type ColumnDescription, describeColumn } from '../../trips/measures.js';
import { dateText, type Period, startOf, timeOf } from './dates.js';

/** A value as it is plotted. A date is its milliseconds, and yes and no are 1 and 0. */
export type Key = number | string | null;

export interface Variable extends ColumnDescription {
  name: string;
  type: 'number' | 'date' | 'category';
  isYesNo: boolean;
  isWhole: boolean;
  /** For dates, the longest period of which every value is the start. */
  period?: Period;
  distinct: number;
  min: number;
  max: number;
  leastPositive: number;
  /** Where its tails start. */
  low: number;
  high: number;
}

/** The share of the values at each end that may be cut off, if there are enough to tell. */
const TAIL = { share: 0.005, fewest: 200 };
const LONGEST_LABEL = 42;

export function keyOf({ type }: Pick<Variable, 'type'>, value: unknown): Key {
  if (value == null) return null;
  const key = type === 'date' ? timeOf(value) : typeof value === 'boolean' ? Number(value) : value;
  if (typeof key === 'number') return Number.isFinite(key) ? key : null;
  return typeof key === 'string' ? key : JSON.stringify(key);
}

export function variableOf(name: string, values: readonly unknown[]): Variable {
  const column = describeColumn(name);
  const known = values.filter((value) => value !== null);
  const isFlag = column.isCode && name.startsWith('is_');
  const isYesNo = known.every((value) => typeof value === 'boolean' || (isFlag && (value === 0 || value === 1)));
  const isNumber = known.every((value) => typeof value === 'number');
  const isId = column.format === 'plain' && !column.words && !/year/i.test(name);
  const isDate = !isNumber && known.every((value) => !Number.isNaN(timeOf(value)));
  const type = isDate ? 'date' : isNumber && !isYesNo && !column.isCode && !isId ? 'number' : 'category';

  const keys = known.map((value) => keyOf({ type }, value));
  const sorted = Float64Array.from(keys.filter((key) => typeof key === 'number')).sort();
  const tail = sorted.length < TAIL.fewest ? 0 : Math.floor(sorted.length * TAIL.share);
  const periods = isDate ? (['month', 'day', 'hour'] as const) : [];
  return {
    ...column,
    ...(isNumber && column.format === 'decimal' && sorted.every(isYearLike) && { format: 'plain' }),
    name,
    type,
    isYesNo,
    isWhole: sorted.every(Number.isSafeInteger),
    period: periods.find((period) => sorted.every((time) => startOf(period, time) === time)),
    distinct: new Set(keys).size,
    min: sorted[0],
    max: sorted[sorted.length - 1],
    leastPositive: sorted.find((value) => value > 0) ?? NaN,
    low: sorted[tail],
    high: sorted[sorted.length - 1 - tail],
  };
}

/** One value for a reader. */
export function keyText(variable: Variable, key: Key): string {
  if (key === null) return 'Not recorded';
  const words = variable.words?.(key);
  if (words !== undefined || typeof key === 'string') {
    return shortened((words ?? String(key)).replace(/\s+/g, ' ').trim(), LONGEST_LABEL) || '(empty)';
  }
  if (variable.type === 'date') return dateText(key, variable.period);
  if (variable.isYesNo) return key ? 'Yes' : 'No';
  if (variable.format === 'plain') return String(key);
  if (variable.format === 'money') return figure(key).replace(/\d/, '$$$&').replace(/\.\d$/, '$&0');
  return variable.format === 'percent' && Math.abs(variable.high) <= 1.5 ? `${figure(key * 100)}%` : figure(key);
}
