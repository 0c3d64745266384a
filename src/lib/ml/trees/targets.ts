// One pass over a fit's targets, offsets and weights: are they sound, and where does the fit start?
import { InputError } from '../../core/errors.js';
import type { FitRows } from './layout.js';
import type { Loss, RowRange } from './settings.js';

/** What is known of the rows that have a target. */
export interface Summary {
  count: number;
  /** The sums of the weights, and of the weighted targets. */
  weight: number;
  target: number;
  /** The weighted sum of what the offsets alone predict. */
  offset: number;
  largestTarget: number;
  largestWeight: number;
  largestOffset: number;
  /** How far apart the targets lie, less their offsets. */
  spread: number;
}

/** `exp` of a larger score is no float32. */
const MAX_LOG_OFFSET = 88;

export function summarise({ target, offset, weights }: FitRows, ranges: readonly RowRange[], loss: Loss): Summary {
  const sums = { count: 0, weight: 0, target: 0, offset: 0, largestWeight: 0, largestOffset: -Infinity };
  let [least, most, lowest, highest] = [Infinity, -Infinity, Infinity, -Infinity];
  const offsetBound = loss === 'poisson' ? MAX_LOG_OFFSET : Infinity;
  for (const { start, end } of ranges) {
    for (let row = start; row < end; row++) {
      const value = target[row];
      if (Number.isNaN(value)) continue;
      const from = offset ? offset[row] : 0;
      const weight = weights ? weights[row] : 1;
      if (!(Math.abs(from) < offsetBound)) throw wrongRow(row, 'offset', from, 'a finite score on the link’s scale');
      if (!(weight >= 0 && weight < Infinity)) throw wrongRow(row, 'weight', weight, 'a finite weight from 0');
      if (value < least) least = value;
      if (value > most) most = value;
      if (value - from < lowest) lowest = value - from;
      if (value - from > highest) highest = value - from;
      if (from > sums.largestOffset) sums.largestOffset = from;
      if (weight > sums.largestWeight) sums.largestWeight = weight;
      sums.count++;
      sums.weight += weight;
      sums.target += weight * value;
      sums.offset += weight * (loss === 'poisson' ? Math.exp(from) : from);
    }
  }
  checkTargets(least, most, loss);
  return { ...sums, largestTarget: most, spread: highest - lowest };
}

function wrongRow(row: number, what: string, value: number, wanted: string): InputError {
  return new InputError(`Row ${row} has the ${what} ${value}.`, `Give each row that has a target ${wanted}.`);
}

function checkTargets(least: number, most: number, loss: Loss): void {
  const refuse = (wanted: string) => {
    throw new InputError(`The targets run from ${least} to ${most}.`, `Give ${wanted}, with NaN for missing ones.`);
  };
  if (loss === 'logistic' && (least < 0 || most > 1)) refuse('targets from 0 to 1');
  if (loss === 'poisson' && least < 0) refuse('targets from 0');
  if (least === -Infinity || most === Infinity) refuse('finite targets');
}

/** The least of the training targets, less their offsets, that has `level` of them at or below it. */
export function quantileOfTargets({ target, offset, train }: FitRows, count: number, level: number): number {
  const residuals = new Float64Array(count);
  let at = 0;
  for (const { start, end } of train) {
    for (let row = start; row < end; row++) {
      if (!Number.isNaN(target[row])) residuals[at++] = target[row] - (offset ? offset[row] : 0);
    }
  }
  return residuals.sort()[Math.ceil(level * count) - 1];
}
