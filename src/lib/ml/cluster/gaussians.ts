// The two steps of expectation-maximisation, inside a job.

import { runsOf, type Table } from './table.js';

/** One Gaussian of a mixture. */
export interface Component {
  weight: number;
  mean: number[];
  covariance: number[][];
}

/** What an expectation step learns. */
export interface Expectation {
  /** The mean over the rows. */
  logLikelihood: number;
  /** For each component, the weighted sums of 1, of the offsets from its mean, and of their products. */
  moments: number[][];
}

/** As in assembly/mixture.ts. */
const STRIP_BYTES = 64 * Float64Array.BYTES_PER_ELEMENT;

/** Keeps a component that no row belongs to from dividing by zero. */
const LEAST_SIZE = 10 * Number.EPSILON;

/**
 * Weighs every row against every component, and labels it with the likeliest.
 * @param memberships The address of a float32 column of `table.capacity` rows for each component, to be filled.
 */
export function expect(table: Table, components: readonly Component[], memberships = 0): Expectation {
  const k = components.length;
  const packed = Float64Array.from(components.flatMap(pack));
  const scratch = table.buffer('strips', table.team.threads * (k * (table.features + 1) + 2) * STRIP_BYTES);
  const fits = table.buffer('fits', table.blocks * Float64Array.BYTES_PER_ELEMENT);
  const moments = table.sums(packed.length, (sums) => {
    table.run('expect', table.put('components', packed), k, scratch, sums, fits, memberships);
  });
  const logLikelihood = table.team.view(Float64Array, fits, table.blocks).reduce((sum, fit) => sum + fit, 0);
  return { logLikelihood: logLikelihood / table.rows, moments: runsOf(moments, k) };
}

/**
 * The components that best explain the rows' memberships. The sums are centred on the old means, so a column that is
 * constant within a component loses no digits; `varianceFloor` keeps that component from collapsing onto it.
 */
export function maximise(before: readonly Component[], { moments }: Expectation, varianceFloor: number): Component[] {
  const total = moments.reduce((sum, [size]) => sum + size + LEAST_SIZE, 0);
  return before.map(({ mean }, at) => {
    const size = moments[at][0] + LEAST_SIZE;
    const averages = moments[at].slice(1).map((sum) => sum / size);
    const shift = averages.slice(0, mean.length);
    const product = (a: number, b: number) => averages[mean.length + (a * (a + 1)) / 2 + b] - shift[a] * shift[b];
    const covariance = mean.map((_, a) =>
      mean.map((_, b) =>
        a === b ? Math.max(0, product(a, a)) + varianceFloor : product(Math.max(a, b), Math.min(a, b)),
      ),
    );
    return { weight: size / total, mean: mean.map((value, a) => value + shift[a]), covariance };
  });
}

/** A component as the kernel reads it. */
function pack({ weight, mean, covariance }: Component): number[] {
  const whitener = invertLower(cholesky(covariance));
  const logScale = whitener.reduce((sum, row, at) => sum + Math.log(row[at]), 0);
  return [Math.log(weight) + logScale - (mean.length * Math.log(2 * Math.PI)) / 2, ...mean, ...whitener.flat()];
}

/** The rows of lower-triangular L with L·Lᵀ = `matrix`. A pivot lost to rounding is kept just above zero. */
function cholesky(matrix: readonly number[][]): number[][] {
  const lower = matrix.map((): number[] => []);
  lower.forEach((row, a) => {
    for (let b = 0; b <= a; b++) {
      const rest = row.reduce((left, value, c) => left - value * lower[b][c], matrix[a][b]);
      row.push(a === b ? Math.sqrt(Math.max(rest, matrix[a][a] * Number.EPSILON)) : rest / lower[b][b]);
    }
  });
  return lower;
}

function invertLower(lower: readonly number[][]): number[][] {
  const inverse: number[][] = [];
  lower.forEach((row, a) => {
    inverse[a] = row.map((_, b) => {
      let rest = a === b ? 1 : 0;
      for (let c = b; c < a; c++) rest -= row[c] * inverse[c][b];
      return rest / row[a];
    });
  });
  return inverse;
}
