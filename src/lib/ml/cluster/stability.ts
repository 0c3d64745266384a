import { checkWhole } from '../../core/checks.js';
import { step } from '../../core/progress.js';
import { randomInteger, seededRandom } from '../../core/random.js';
import type { KernelOptions } from '../kernels/options.js';
import { checkedSettings, kMeansJob, type KMeansSettings } from './k-means.js';
import { cheapestMatching } from './matching.js';
import { checkCoordinates, pickPoints, squaredDistance, type Points } from './points.js';

export interface BootstrapSettings extends Omit<KMeansSettings, 'k'> {
  /** Default 10. */
  resamples?: number;
}

/** K-means on one resample, in the order of the centroids that it is compared with. */
export interface Resample {
  centroids: number[][];
  /** The distance from each centroid to the one that it is matched with. */
  shifts: number[];
}

/**
 * Clusters afresh on bootstrap resamples (Efron, 1979), and matches each result to `centroids` so that the total shift
 * is least. A resample with fewer distinct rows than there are centroids is left out.
 */
export async function bootstrapCentroids(
  points: Points,
  centroids: readonly number[][],
  options: BootstrapSettings & KernelOptions = {},
): Promise<Resample[]> {
  const { resamples = 10 } = options;
  const settings = checkedSettings({ ...options, k: centroids.length });
  checkWhole('resamples', resamples, 1);
  checkCoordinates(points, centroids);
  const random = seededRandom(settings.seed);
  const rows = new Uint32Array(points.rows);
  const results: Resample[] = [];
  for (let done = 0; done < resamples; done++) {
    step(options, 'Clustering resamples', done, resamples);
    for (let at = 0; at < rows.length; at++) rows[at] = randomInteger(random, rows.length);
    const seed = settings.seed + done + 1;
    const found = await kMeansJob({ ...settings, seed, points: pickPoints(points, rows) }, options);
    if (found) results.push(matchCentroids(centroids, found.centroids));
  }
  return results;
}

export function matchCentroids(reference: readonly number[][], found: readonly number[][]): Resample {
  const distances = reference.map((a) => found.map((b) => Math.sqrt(squaredDistance(a, b))));
  const matches = cheapestMatching(distances);
  return { centroids: matches.map((match) => found[match]), shifts: matches.map((match, at) => distances[at][match]) };
}
