import fc from 'fast-check';
import { randomInteger, randomNormal, seededRandom } from '#lib/core/random.js';
import type { Points } from '#lib/ml/cluster/points.js';

export function pointsOf(rows: readonly (readonly number[])[]): Points {
  return { rows: rows.length, columns: rows[0].map((_, at) => Float32Array.from(rows, (row) => row[at])) };
}

export function rowsOf({ rows, columns }: Points): number[][] {
  return Array.from({ length: rows }, (_, row) => columns.map((column) => column[row]));
}

/** Gaussian clusters along a diagonal, each wider than the last, with correlated columns. They overlap unless `gap` is large. */
export function blobs(rows: number, features: number, k: number, gap = 3): Points {
  const random = seededRandom(rows + features);
  return pointsOf(
    Array.from({ length: rows }, () => {
      const cluster = randomInteger(random, k);
      const shared = randomNormal(random) / 2;
      return Array.from({ length: features }, () => cluster * gap + (1 + cluster / 4) * randomNormal(random) + shared);
    }),
  );
}

/** Up to 70 rows of small whole numbers: float32 holds their distances exactly, and ties and twins are common. */
export const smallRows = fc.integer({ min: 1, max: 5 }).chain((features) => {
  const row = fc.array(fc.integer({ min: -6, max: 6 }), { minLength: features, maxLength: features });
  return fc.array(row, { minLength: 4, maxLength: 70, size: 'max' });
});

export const PROPERTY = { seed: 42, numRuns: 40 };

export const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);

export const square = (a: readonly number[], b: readonly number[]) => sum(a.map((value, at) => (value - b[at]) ** 2));

export const meanOf = (rows: readonly number[][]) =>
  rows[0].map((_, at) => sum(rows.map((row) => row[at])) / rows.length);

export function nearest(row: readonly number[], centroids: readonly number[][]): number {
  const squares = centroids.map((centroid) => square(row, centroid));
  return squares.indexOf(Math.min(...squares));
}
