import type { TaskOptions } from '../../core/progress.js';
import { seededRandom } from '../../core/random.js';
import type { Points } from './points.js';

export interface KMeansOptions extends TaskOptions {
  k: number;
  threads?: number;
}

export interface Clustering {
  centroids: number[][];
  sizes: number[];
  /** The within-cluster sum of squares. */
  inertia: number;
}

/** Lloyd's algorithm (1982) from a k-means++ start. */
export function kMeans({ rows, columns }: Points, { k }: KMeansOptions): Promise<Clustering> {
  const random = seededRandom();
  const nearest = (row: number, centroids: number[][]) => {
    const squares = centroids.map((centroid) => centroid.reduce((sum, at, d) => sum + (columns[d][row] - at) ** 2, 0));
    const square = Math.min(...squares);
    return { cluster: squares.indexOf(square), square };
  };
  let centroids = [columns.map((column) => column[0])];
  while (centroids.length < k) {
    const weights = Float64Array.from({ length: rows }, (_, row) => nearest(row, centroids).square);
    let left = random() * weights.reduce((sum, weight) => sum + weight);
    const chosen = weights.findIndex((weight) => (left -= weight) <= 0);
    centroids.push(columns.map((column) => column[Math.max(0, chosen)]));
  }
  let [sizes, inertia] = [[0], 0];
  for (let iteration = 0; iteration < 20; iteration++) {
    const sums = centroids.map((centroid) => centroid.map(() => 0));
    [sizes, inertia] = [centroids.map(() => 0), 0];
    for (let row = 0; row < rows; row++) {
      const { cluster, square } = nearest(row, centroids);
      sizes[cluster]++;
      inertia += square;
      columns.forEach((column, d) => (sums[cluster][d] += column[row]));
    }
    centroids = sums.map((sum, at) => (sizes[at] === 0 ? centroids[at] : sum.map((value) => value / sizes[at])));
  }
  return Promise.resolve({ centroids, sizes, inertia });
}
