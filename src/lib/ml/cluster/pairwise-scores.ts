import { defineJob } from '../kernels/job.js';
import type { KernelOptions } from '../kernels/options.js';
import { finiteOrNull } from './linear-scores.js';
import { applyPartition, type Partition } from './partition.js';
import type { Points } from './points.js';
import { Table, type ClusterTeam } from './table.js';

/** Scores that compare every row with every other. One that is undefined, as for a single cluster, is null. */
export interface PairwiseScores {
  /** Rousseeuw (1987), under Euclidean distance: from −1 to 1. A row alone in its cluster scores 0. */
  silhouette: number | null;
  /** Dunn (1974): the least distance between two clusters' rows over the greatest within one. Higher is better. */
  dunn: number | null;
}

/** Scores each partition. The time grows with the square of the rows, so give a sample of some thousands. */
export function pairwiseScores(
  points: Points,
  partitions: readonly Partition[],
  options?: KernelOptions,
): Promise<PairwiseScores[]> {
  return pairwiseScoresJob({ points, partitions }, options);
}

export const pairwiseScoresJob = defineJob(
  'ml/cluster/pairwise-scores.js',
  'pairwiseScoresJob',
  (team: ClusterTeam, { points, partitions }: { points: Points; partitions: readonly Partition[] }) => {
    const table = Table.of(team, points);
    return partitions.map((partition, done) => {
      team.progress('Comparing pairs of rows', done, partitions.length);
      return scorePairs(table, applyPartition(table, partition));
    });
  },
);

/** The kernel takes this many rows at a time, and interleaves their results. */
const LANES = 4;

function scorePairs(table: Table, k: number): PairwiseScores {
  const { team, rows, labels } = table;
  const sizes = new Array<number>(k).fill(0);
  for (const label of labels) sizes[label]++;
  if (sizes.filter((size) => size > 0).length < 2) return { silhouette: null, dunn: null };

  const tasks = Math.ceil(rows / LANES);
  const sums = team.view(Float64Array, table.buffer('pairs', tasks * k * LANES * 8), tasks * k * LANES);
  const extremes = team.view(Float32Array, table.buffer('extremes', tasks * 2 * LANES * 4), tasks * 2 * LANES);
  team.run('sumPairs', tasks, table.address, k, sums.byteOffset, extremes.byteOffset);

  let [total, gap, diameter] = [0, Infinity, 0];
  labels.forEach((own, row) => {
    const [task, lane] = [Math.floor(row / LANES), row % LANES];
    const distancesTo = (cluster: number) => sums[(task * k + cluster) * LANES + lane];
    const inside = distancesTo(own) / (sizes[own] - 1);
    const outside = Math.min(
      ...sizes.map((size, at) => (at === own || size === 0 ? Infinity : distancesTo(at) / size)),
    );
    if (sizes[own] > 1 && inside !== outside) total += (outside - inside) / Math.max(inside, outside);
    gap = Math.min(gap, extremes[task * 2 * LANES + lane]);
    diameter = Math.max(diameter, extremes[(task * 2 + 1) * LANES + lane]);
  });
  return { silhouette: total / rows, dunn: finiteOrNull(gap / diameter) };
}
