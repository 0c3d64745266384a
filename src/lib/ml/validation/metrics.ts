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
  const rows = actual.length;
  if (rows === 0 || predicted.length !== rows) {
    throw new RangeError(`Can't score ${predicted.length} predictions against ${rows} values.`);
  }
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

/** NaN if there are no values. */
export function mean(values: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at];
  return sum / values.length;
}
