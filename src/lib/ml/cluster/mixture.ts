import { checkWhole } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { defineJob } from '../kernels/job.js';
import type { KernelOptions } from '../kernels/options.js';
import { expect, maximise, type Component } from './gaussians.js';
import type { KMeans } from './lloyd.js';
import { checkCoordinates, MAX_CLUSTERS, type Points } from './points.js';
import { Table, type ClusterTeam } from './table.js';

export interface MixtureSettings {
  /** The most iterations. Default 100. */
  iterations?: number;
  /** Stop when an iteration changes the mean log-likelihood of a row by less. Default 0.01. */
  tolerance?: number;
  /** Added to every variance; above zero. Default 1e-6. */
  varianceFloor?: number;
}

/** Overlapping clusters: each row belongs to each component to some degree. */
export interface Mixture {
  components: Component[];
  /** The mean over the rows. */
  logLikelihood: number;
  iterations: number;
}

/**
 * Fits a mixture of Gaussians with full covariances by expectation-maximisation (Dempster, Laird and Rubin, 1977).
 * @param start A k-means result, whose clusters become round components of their sizes; or the components themselves.
 */
export async function gaussianMixture(
  points: Points,
  start: KMeans | Component[],
  options: MixtureSettings & KernelOptions = {},
): Promise<Mixture> {
  const { iterations = 100, tolerance = 0.01, varianceFloor = 1e-6 } = options;
  checkWhole('iterations', iterations, 0);
  checkWhole('rows', points.rows, 1);
  if (!(varianceFloor > 0)) {
    throw new InputError(`Can't fit a mixture with varianceFloor = ${varianceFloor}.`, 'Give a number above zero.');
  }
  const components = Array.isArray(start) ? start : roundComponents(start, varianceFloor);
  checkComponents(points, components);
  return mixtureJob({ points, components, iterations, tolerance, varianceFloor }, options);
}

/** For each component, how much each row belongs to it. A row's memberships add up to 1. */
export async function mixtureMemberships(
  points: Points,
  { components }: Pick<Mixture, 'components'>,
  options?: KernelOptions,
): Promise<Float32Array[]> {
  checkComponents(points, components);
  return membershipsJob({ points, components }, options);
}

export function checkComponents(points: Points, components: readonly Component[]): void {
  checkWhole('k', components.length, 1, MAX_CLUSTERS);
  checkCoordinates(
    points,
    components.flatMap(({ mean, covariance }) => [mean, ...covariance]),
  );
}

function roundComponents({ centroids, sizes, inertia }: KMeans, varianceFloor: number): Component[] {
  const rows = sizes.reduce((sum, size) => sum + size);
  return centroids.map((mean, at) => {
    const variance = inertia / rows / mean.length + varianceFloor;
    const covariance = mean.map((_, a) => mean.map((_, b) => (a === b ? variance : 0)));
    return { weight: sizes[at] / rows, mean, covariance };
  });
}

interface Input {
  points: Points;
  components: Component[];
}

export const mixtureJob = defineJob(
  'ml/cluster/mixture.js',
  'mixtureJob',
  (team: ClusterTeam, input: Input & Required<MixtureSettings>): Mixture => {
    const table = Table.of(team, input.points);
    let { components } = input;
    let expectation = expect(table, components);
    let iterations = 0;
    // The change that a step makes is seen only by the next, which is then taken too, as in scikit-learn.
    for (let before = -Infinity, change = Infinity; iterations < input.iterations && change >= input.tolerance;) {
      change = Math.abs(expectation.logLikelihood - before);
      before = expectation.logLikelihood;
      components = maximise(components, expectation, input.varianceFloor);
      expectation = expect(table, components);
      team.progress('Fitting a Gaussian mixture', ++iterations);
    }
    return { components, logLikelihood: expectation.logLikelihood, iterations };
  },
);

export const membershipsJob = defineJob(
  'ml/cluster/mixture.js',
  'membershipsJob',
  (team: ClusterTeam, { points, components }: Input) => {
    const table = Table.of(team, points);
    const stride = table.capacity * Float32Array.BYTES_PER_ELEMENT;
    const address = team.allocate(components.length * stride);
    expect(table, components, address);
    return components.map((_, at) => team.view(Float32Array, address + at * stride, table.rows).slice());
  },
);
