import { InputError } from '../../core/errors.js';

/** How far predictions fall from the truth. */
export interface RegressionMetrics {
  /** Root mean squared error. */
  rmse: number;
  /** Mean absolute error. */
  mae: number;
  /** The share of the variance explained. With a constant truth it is 1 for an exact prediction, else 0. */
  r2: number;
}

/** Scores predictions against one or more actual values. */
export function regressionMetrics(actual: ArrayLike<number>, predicted: ArrayLike<number>): RegressionMetrics {
  const rows = pairedRows(actual, predicted);
  const center = mean(actual);
  let squared = 0;
  let absolute = 0;
  let spread = 0;
  for (let row = 0; row < rows; row++) {
    const error = predicted[row] - actual[row];
    squared += error * error;
    absolute += Math.abs(error);
    spread += (actual[row] - center) ** 2;
  }
  const r2 = spread > 0 ? 1 - squared / spread : Number(squared === 0);
  return { rmse: Math.sqrt(squared / rows), mae: absolute / rows, r2 };
}

/** How well probabilities of a yes foretell what happened. */
export interface ClassificationMetrics {
  /** The share of rows that are right when a probability above a half counts as yes. */
  accuracy: number;
  /** The chance that a yes has a higher probability than a no, with ties as a half. NaN unless both occur. */
  auc: number;
  /** The mean of −ln(the probability given to what happened). A wrong certainty costs 36, and not infinity. */
  logLoss: number;
  /** The mean squared error of the probabilities. */
  brier: number;
}

/** Scores probabilities, from 0 to 1, against one or more outcomes, each 0 or 1. */
export function classificationMetrics(actual: ArrayLike<number>, predicted: ArrayLike<number>): ClassificationMetrics {
  const rows = pairedRows(actual, predicted);
  let right = 0;
  let loss = 0;
  let squared = 0;
  for (let row = 0; row < rows; row++) {
    const outcome = actual[row];
    const chance = predicted[row];
    if (outcome !== 0 && outcome !== 1) {
      throw new InputError(`actual[${row}] is ${outcome}.`, 'Give 1 for yes and 0 for no.');
    }
    if (!(chance >= 0 && chance <= 1)) {
      throw new InputError(`predicted[${row}] is ${chance}.`, 'Give probabilities, from 0 to 1.');
    }
    right += Number(Number(chance > 0.5) === outcome);
    loss -= Math.log(Math.max(outcome === 1 ? chance : 1 - chance, Number.EPSILON));
    squared += (chance - outcome) ** 2;
  }
  return { accuracy: right / rows, auc: areaUnderRoc(actual, predicted), logLoss: loss / rows, brier: squared / rows };
}

/** Mann and Whitney's U over the number of pairs, by one walk through the sorted probabilities of each outcome. */
function areaUnderRoc(actual: ArrayLike<number>, predicted: ArrayLike<number>): number {
  const chances = Float64Array.from(predicted);
  const [noes, yeses] = [0, 1].map((outcome) => chances.filter((_, row) => actual[row] === outcome).sort());
  let below = 0;
  let notAbove = 0;
  let wins = 0;
  for (const chance of yeses) {
    while (below < noes.length && noes[below] < chance) below++;
    while (notAbove < noes.length && noes[notAbove] <= chance) notAbove++;
    wins += (below + notAbove) / 2;
  }
  return wins / (yeses.length * noes.length);
}

function pairedRows(actual: ArrayLike<number>, predicted: ArrayLike<number>): number {
  if (actual.length > 0 && predicted.length === actual.length) return actual.length;
  throw new InputError(
    `predicted has ${predicted.length} values, and actual has ${actual.length}.`,
    'Give one prediction for each of one or more actual values.',
  );
}

/** NaN if there are no values. */
export function mean(values: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at];
  return sum / values.length;
}
