import { defineJob } from '../kernels/job.js';
import type { KernelOptions } from '../kernels/options.js';
import { applyPartition, type Partition } from './partition.js';
import { squaredDistance, type Points } from './points.js';
import { summariseAboutMeans, type ClusterSummary } from './summaries.js';
import { Table, type ClusterTeam } from './table.js';

/** Scores that take time in proportion to the rows. One that is undefined, as for a single cluster, is null. */
export interface LinearScores {
  /** The silhouette under squared distance, as Spark reports it: from −1 to 1, and higher than the Euclidean one. */
  squaredSilhouette: number | null;
  /** Davies and Bouldin (1979). Lower is better. */
  daviesBouldin: number | null;
  /** Caliński and Harabasz (1974). Higher is better. */
  calinskiHarabasz: number | null;
  /** The sum of squared distances from the rows to their clusters' means. */
  inertia: number;
  /** By label. An empty cluster counts in no score. */
  clusters: { size: number; mean: number[] }[];
}

/** Scores each partition exactly, on all the rows. */
export function linearScores(
  points: Points,
  partitions: readonly Partition[],
  options?: KernelOptions,
): Promise<LinearScores[]> {
  return linearScoresJob({ points, partitions }, options);
}

export const linearScoresJob = defineJob(
  'ml/cluster/linear-scores.js',
  'linearScoresJob',
  (team: ClusterTeam, { points, partitions }: { points: Points; partitions: readonly Partition[] }) => {
    const table = Table.of(team, points);
    return partitions.map((partition, done): LinearScores => {
      team.progress('Scoring clusters', done, partitions.length);
      const clusters = summariseAboutMeans(table, applyPartition(table, partition));
      const filled = clusters.filter(({ size }) => size > 0);
      const defined = (score: () => number) => (filled.length < 2 ? null : finiteOrNull(score()));
      return {
        squaredSilhouette: defined(() => squaredSilhouette(table, clusters)),
        daviesBouldin: defined(() => daviesBouldin(filled)),
        calinskiHarabasz: defined(() => calinskiHarabasz(filled, table.rows)),
        inertia: inertiaOf(filled),
        clusters: clusters.map(({ size, mean }) => ({ size, mean })),
      };
    });
  },
);

export function finiteOrNull(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

function inertiaOf(clusters: readonly ClusterSummary[]): number {
  return clusters.reduce((sum, { squares }) => sum + squares, 0);
}

function squaredSilhouette(table: Table, clusters: readonly ClusterSummary[]): number {
  const put = (name: string, valuesOf: (cluster: ClusterSummary) => number | number[]) =>
    table.put(name, Float64Array.from(clusters.flatMap(valuesOf)));
  const means = put('means', ({ mean }) => mean);
  const variances = put('variances', ({ squares, size }) => squares / Math.max(1, size));
  const sizes = put('sizes', ({ size }) => size);
  const [total] = table.sums(1, (sums) => {
    table.run('sumSquaredSilhouettes', means, variances, sizes, clusters.length, sums);
  });
  return total / table.rows;
}

/** The mean, over the clusters, of the worst ratio of two clusters' radii to the distance between them. */
function daviesBouldin(clusters: readonly ClusterSummary[]): number {
  const overlap = (a: ClusterSummary, b: ClusterSummary) =>
    a === b ? 0 : (a.distances / a.size + b.distances / b.size) / Math.sqrt(squaredDistance(a.mean, b.mean));
  return clusters.reduce((sum, a) => sum + Math.max(...clusters.map((b) => overlap(a, b))), 0) / clusters.length;
}

/** The variance between the clusters over that within them. */
function calinskiHarabasz(clusters: readonly ClusterSummary[], rows: number): number {
  const center = clusters[0].mean.map((_, at) => clusters.reduce((sum, c) => sum + c.size * c.mean[at], 0) / rows);
  const between = clusters.reduce((sum, { size, mean }) => sum + size * squaredDistance(mean, center), 0);
  return between / (clusters.length - 1) / (inertiaOf(clusters) / (rows - clusters.length));
}
