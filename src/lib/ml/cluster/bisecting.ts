import { seededRandom } from '../../core/random.js';
import { defineJob } from '../kernels/job.js';
import type { KernelOptions } from '../kernels/options.js';
import { checkedSettings, tooFewRows, type KMeansSettings } from './k-means.js';
import { bestOfStarts } from './lloyd.js';
import type { Points } from './points.js';
import { summariseAboutMeans } from './summaries.js';
import { Table, type ClusterTeam } from './table.js';

/** One cluster cut in two. Its rows nearer to the second centroid form a new cluster, which takes the next number. */
export interface Split {
  cluster: number;
  centroids: number[][];
}

/** A tree of clusters. Every row starts in cluster 0, and passes through the splits in order. */
export interface Bisection {
  splits: Split[];
}

/**
 * Bisecting k-means (Steinbach, Karypis and Kumar, 2000): cuts the cluster with the greatest sum of squares in two by
 * k-means, until there are `k`. Throws `LacksData` if there are fewer distinct rows than that.
 */
export async function bisectingKMeans(points: Points, options: KMeansSettings & KernelOptions): Promise<Bisection> {
  return (await bisectingJob({ points, ...checkedSettings(options) }, options)) ?? tooFewRows(options.k);
}

export function applySplit(table: Table, { cluster, centroids }: Split, fresh: number): void {
  table.run('splitCluster', table.put('centroids', Float32Array.from(centroids.flat())), cluster, fresh);
}

export const bisectingJob = defineJob(
  'ml/cluster/bisecting.js',
  'bisectingJob',
  (team: ClusterTeam, input: Required<KMeansSettings> & { points: Points }): Bisection | undefined => {
    const table = Table.of(team, input.points);
    const part = new Table(team, table.rows, table.features);
    const random = seededRandom(input.seed);
    const splits: Split[] = [];
    for (let clusters = 1; clusters < input.k; clusters++) {
      const spreads = summariseAboutMeans(table, clusters).map(({ squares }) => squares);
      const cluster = spreads.indexOf(Math.max(...spreads));
      part.takeCluster(table, cluster);
      const halves = bestOfStarts(part, { ...input, k: 2 }, random);
      if (!halves) return undefined;
      const split = { cluster, centroids: halves.centroids };
      applySplit(table, split, clusters);
      splits.push(split);
    }
    return { splits };
  },
);
