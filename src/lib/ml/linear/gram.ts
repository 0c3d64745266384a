import { CONSTANT, FIRST_INPUT, TARGET, type Design } from './design.js';
import type { Moments } from './moments.js';

/** Moments as weighted means, laid out for coordinate descent. Every array is indexed by the design's columns. */
export interface Gram {
  design: Design;
  /** The sum of the rows' weights. */
  weight: number;
  means: Float64Array;
  /** Exactly zero for a column that doesn't vary. */
  variances: Float64Array;
  /** The covariance of each column with the target. */
  withTarget: Float64Array;
  /** The mean products of the inputs, not centred, as compressed sparse rows. */
  products: { starts: Int32Array; columns: Int32Array; values: Float64Array };
}

/** A variance this small beside the mean square is the rounding error of a constant column. */
const ROUNDING = 1e-11;

export function gramOf(moments: Moments): Gram {
  const { design } = moments;
  const [sums, squares, withTarget] = [0, 1, 2].map(() => new Float64Array(design.width));
  const starts = new Int32Array(design.width + 1);
  moments.forEach((row, column, sum) => {
    if (row === column) squares[row] = sum;
    if (column === CONSTANT) sums[row] = sum;
    else if (column === TARGET) withTarget[row] = sum;
    else {
      starts[row + 1]++;
      if (row !== column) starts[column + 1]++;
    }
  });
  for (let row = 0; row < design.width; row++) starts[row + 1] += starts[row];

  const weight = sums[CONSTANT];
  const columns = new Int32Array(starts[design.width]);
  const values = new Float64Array(columns.length);
  const next = starts.slice();
  const put = (row: number, column: number, sum: number) => {
    columns[next[row]] = column;
    values[next[row]++] = sum / weight;
  };
  moments.forEach((row, column, sum) => {
    if (column < FIRST_INPUT) return;
    put(row, column, sum);
    if (row !== column) put(column, row, sum);
  });

  const means = sums.map((sum) => sum / weight);
  return {
    design,
    weight,
    means,
    variances: squares.map((sum, at) => {
      const variance = sum / weight - means[at] ** 2;
      return variance > (ROUNDING * sum) / weight ? variance : 0;
    }),
    withTarget: withTarget.map((sum, at) => sum / weight - means[at] * means[TARGET]),
    products: { starts, columns, values },
  };
}
