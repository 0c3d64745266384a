import { runsOf, type Table } from './table.js';

/** One cluster's rows, measured from their mean. */
export interface ClusterSummary {
  size: number;
  mean: number[];
  /** The sum of squared distances to the mean. */
  squares: number;
  /** The sum of distances to the mean. */
  distances: number;
}

/**
 * Sums up each of `k` clusters of a labelled table about its own mean, in float64. The mean is found first, so no
 * digits cancel. An empty cluster's is the origin.
 */
export function summariseAboutMeans(table: Table, k: number): ClusterSummary[] {
  const totals = table.sums(k * (1 + table.features), (sums) => {
    table.run('sumClusters', k, sums);
  });
  const clusters = runsOf(totals, k).map(([size, ...sums]) => ({ size, mean: sums.map((sum) => sum / (size || 1)) }));
  const spreads = table.sums(2 * k, (sums) => {
    table.run('sumSpreads', table.put('centers', Float64Array.from(clusters.flatMap(({ mean }) => mean))), k, sums);
  });
  return runsOf(spreads, k).map(([squares, distances], at) => ({ ...clusters[at], squares, distances }));
}
