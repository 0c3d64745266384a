import type { Random } from '../../core/random.js';
import { MAX_CLUSTERS, squaredDistance } from './points.js';
import { chooseSeeds } from './seeds.js';
import { runsOf, type Table } from './table.js';

/** Clusters of which each row belongs to the one with the nearest centroid. */
export interface KMeans {
  centroids: number[][];
  sizes: number[];
  /** The sum of squared distances from the rows to their centroids. */
  inertia: number;
  /** How many times the centroids were moved. */
  iterations: number;
}

/** The best of several runs from k-means++ seeds. Undefined if there are fewer than `k` distinct rows. */
export function bestOfStarts(
  table: Table,
  { k, starts, iterations }: { k: number; starts: number; iterations: number },
  random: Random,
): KMeans | undefined {
  let best: KMeans | undefined;
  for (let start = 0; start < starts; start++) {
    const seeds = chooseSeeds(table, k, random);
    if (!seeds) return undefined;
    const run = lloyd(table, seeds, iterations);
    if (!best || run.inertia < best.inertia) best = run;
  }
  return best;
}

/** Lloyd's algorithm (1982), until no row changes cluster or `limit` iterations have run. */
export function lloyd(table: Table, start: number[][], limit: number): KMeans {
  table.labels.fill(MAX_CLUSTERS);
  let centroids = start;
  /** For each cluster, its size and then its coordinate sums. */
  const totals = new Array<number>(start.length * (1 + table.features)).fill(0);
  for (let iterations = 0; ; iterations++) {
    const [moved, ...changes] = assignNearest(table, centroids);
    changes.forEach((change, at) => (totals[at] += change));
    const clusters = runsOf(totals, start.length);
    if (moved === 0 || iterations === limit) {
      return { centroids, sizes: clusters.map(([size]) => size), inertia: sumSquares(table, centroids), iterations };
    }
    const means = clusters.map(([size, ...sums]) => (size === 0 ? null : sums.map((sum) => sum / size)));
    centroids = refill(table, means);
  }
}

function sumSquares(table: Table, centroids: readonly number[][]): number {
  const [total] = table.sums(1, (sums) => {
    table.run('sumSquares', table.put('centers', Float64Array.from(centroids.flat())), sums);
  });
  return total;
}

/** Labels the rows. Returns how many moved, then the change in each cluster's size and coordinate sums. */
export function assignNearest(table: Table, centroids: readonly number[][]): number[] {
  return table.sums(1 + centroids.length * (1 + table.features), (sums) => {
    table.run('assignNearest', table.put('centroids', Float32Array.from(centroids.flat())), centroids.length, sums);
  });
}

/** Gives each empty cluster the row that lies farthest from every centroid. */
function refill(table: Table, means: readonly (number[] | null)[]): number[][] {
  const taken = means.filter((mean) => mean !== null);
  return means.map((mean) => mean ?? taken[taken.push(farthestPoint(table, taken)) - 1]);
}

function farthestPoint(table: Table, centroids: readonly number[][]): number[] {
  let farthest = { point: table.point(0), square: 0 };
  for (let row = 0; row < table.rows; row++) {
    const point = table.point(row);
    const square = Math.min(...centroids.map((centroid) => squaredDistance(point, centroid)));
    if (square > farthest.square) farthest = { point, square };
  }
  return farthest.point;
}
