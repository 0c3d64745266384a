import { checkWhole } from '../../core/checks.js';
import { LacksData } from '../../core/errors.js';
import { plural } from '../../core/format.js';
import { DEFAULT_SEED, seededRandom } from '../../core/random.js';
import { defineJob } from '../kernels/job.js';
import type { KernelOptions } from '../kernels/options.js';
import { bestOfStarts, lloyd, type KMeans } from './lloyd.js';
import { checkCoordinates, MAX_CLUSTERS, type Points } from './points.js';
import { Table, type ClusterTeam } from './table.js';

export interface KMeansSettings {
  /** How many clusters, from 1 to 255. */
  k: number;
  /** The most iterations of one run. Default 20. */
  iterations?: number;
  /** How many runs from different seeds; the one with the least inertia is kept. Default 5. */
  starts?: number;
  /** Default 42. */
  seed?: number;
}

/** Finds `k` clusters with a small sum of squares. Throws `LacksData` if there are fewer distinct rows than that. */
export async function kMeans(points: Points, options: KMeansSettings & KernelOptions): Promise<KMeans> {
  return (await kMeansJob({ points, ...checkedSettings(options) }, options)) ?? tooFewRows(options.k);
}

/** One run of k-means from given centroids. With no iterations it only measures them. */
export async function kMeansFrom(
  points: Points,
  start: number[][],
  options: Pick<KMeansSettings, 'iterations'> & KernelOptions = {},
): Promise<KMeans> {
  const { iterations } = checkedSettings({ ...options, k: start.length });
  checkCoordinates(points, start);
  return lloydJob({ points, start, iterations }, options);
}

export function checkedSettings(settings: KMeansSettings): Required<KMeansSettings> {
  const { k, iterations = 20, starts = 5, seed = DEFAULT_SEED } = settings;
  checkWhole('k', k, 1, MAX_CLUSTERS);
  checkWhole('iterations', iterations, 0);
  checkWhole('starts', starts, 1);
  return { k, iterations, starts, seed };
}

export function tooFewRows(k: number): never {
  throw new LacksData(
    `Making ${plural(k, 'cluster')} takes at least ${plural(k, 'distinct row')}, and there are fewer.`,
    'Give more rows or a smaller k.',
  );
}

export const kMeansJob = defineJob(
  'ml/cluster/k-means.js',
  'kMeansJob',
  (team: ClusterTeam, input: Required<KMeansSettings> & { points: Points }) =>
    bestOfStarts(Table.of(team, input.points), input, seededRandom(input.seed)),
);

export const lloydJob = defineJob(
  'ml/cluster/k-means.js',
  'lloydJob',
  (team: ClusterTeam, input: { points: Points; start: number[][]; iterations: number }) =>
    lloyd(Table.of(team, input.points), input.start, input.iterations),
);
