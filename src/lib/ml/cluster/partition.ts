import { checkWhole } from '../../core/checks.js';
import { defineJob } from '../kernels/job.js';
import type { KernelOptions } from '../kernels/options.js';
import { applySplit, type Bisection } from './bisecting.js';
import { expect } from './gaussians.js';
import { assignNearest, type KMeans } from './lloyd.js';
import { checkComponents, type Mixture } from './mixture.js';
import { checkCoordinates, MAX_CLUSTERS, type Points } from './points.js';
import { Table, type ClusterTeam } from './table.js';

/** A fitted rule that puts any row in one cluster. */
export type Partition = Pick<KMeans, 'centroids'> | Bisection | Pick<Mixture, 'components'>;

/** Each row's cluster. */
export function labelPoints(points: Points, partition: Partition, options?: KernelOptions): Promise<Uint8Array> {
  return labelsJob({ points, partition }, options);
}

/** Labels a table's rows, and returns the number of clusters. */
export function applyPartition(table: Table, partition: Partition): number {
  if ('components' in partition) {
    checkComponents(table, partition.components);
    expect(table, partition.components);
    return partition.components.length;
  }
  const centroids = 'splits' in partition ? partition.splits.flatMap((split) => split.centroids) : partition.centroids;
  const k = 'splits' in partition ? partition.splits.length + 1 : centroids.length;
  checkWhole('k', k, 1, MAX_CLUSTERS);
  checkCoordinates(table, centroids);
  table.labels.fill('splits' in partition ? 0 : MAX_CLUSTERS);
  if ('splits' in partition) for (const [at, split] of partition.splits.entries()) applySplit(table, split, at + 1);
  else assignNearest(table, centroids);
  return k;
}

export const labelsJob = defineJob(
  'ml/cluster/partition.js',
  'labelsJob',
  (team: ClusterTeam, { points, partition }: { points: Points; partition: Partition }) => {
    const table = Table.of(team, points);
    applyPartition(table, partition);
    return table.labels.slice();
  },
);
