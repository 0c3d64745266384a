import { runsOf, type Table } from './table.js';

/** One cluster's rows, measured from a center. */
export interface ClusterSummary {
  size: number;
  mean: number[];
  /** The sum of squared distances to the center. */
  squares: number;
  /** The sum of distances to the center. */
  distances: number;
}

/** Sums up each cluster of a labelled table, in float64. An empty cluster's mean is its center. */
function summarise(table: Table, centers: readonly (readonly number[])[]): ClusterSummary[] {
  const k = centers.length;
  const totals = table.sums(k * (3 + table.features), (sums) => {
    table.run('sumClusters', table.put('centers', Float64Array.from(centers.flat())), k, sums);
  });
  return runsOf(totals, k).map(([size, squares, distances, ...sums], at) => {
    return { size, squares, distances, mean: size === 0 ? [...centers[at]] : sums.map((sum) => sum / size) };
  });
}

/** Sums up each of `k` clusters about its own mean. The mean is found first, so no digits cancel. */
export function summariseAboutMeans(table: Table, k: number): ClusterSummary[] {
  const origin = new Array<number>(table.features).fill(0);
  const means = summarise(table, new Array<number[]>(k).fill(origin)).map(({ mean }) => mean);
  return summarise(table, means);
}
