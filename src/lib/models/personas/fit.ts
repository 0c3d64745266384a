import type { KMeans } from '../../ml/cluster/lloyd.js';
import type { KernelOptions } from '../../ml/kernels/options.js';
import type { Fitter } from '../fitters/fitter.js';
import { KERNEL_FITTER } from '../fitters/kernel-fitter.js';
import { MEASURES, toMeasures, type Measure, type PersonaModel } from './model.js';
import { namePersonas, NAMING } from './names.js';
import { LONGEST, spaceSettings, tripSpace, type SpaceSettings, type TripSpace, pointSetOf } from './space.js';

export interface PersonaSettings extends SpaceSettings {
  /** How many personas. Default 4. */
  k?: number;
}

/** Personas, and the k-means result that they name, in the same order. */
export interface PersonaFit {
  model: PersonaModel;
  clusters: KMeans;
  /** How many trips they were fitted on. */
  trips: number;
}

export const PERSONA_OPTIONS = ['k', 'standardise', 'sample'];

/** Keeps memberships defined when every trip sits on its centroid. */
const LEAST_VARIANCE = 1e-6;

/** The settings alone, with their defaults: what a cached result is filed under. */
export function personaSettings({ k = 4, ...settings }: PersonaSettings) {
  return { k, ...spaceSettings(settings), naming: NAMING };
}

/**
 * Fits personas on the first `sample` trips that have all three measures and a plausible length, so give the trips in
 * random order. NaN is unknown. Throws `LacksData` if fewer than `k` of those differ.
 */
export async function fitPersonas(
  trips: Record<Measure, Float32Array>,
  options: PersonaSettings & KernelOptions = {},
): Promise<PersonaModel> {
  const { model } = await fitInSpace(tripSpace(trips, options), personaSettings(options).k, options);
  return model;
}

/** @param on What fits them, and SQL for the trips of which `space` is a sample. Default: this process, on the sample. */
export async function fitInSpace(
  space: TripSpace,
  k: number,
  options: KernelOptions,
  on: { fitter?: Fitter; where?: string } = {},
): Promise<PersonaFit> {
  const { fitter = KERNEL_FITTER, where } = on;
  return personasOf(await fitter.kMeans(pointSetOf(space, where), k, options), space.scaler);
}

/** Names the clusters of some scaled trips. */
function personasOf(found: KMeans, scaler: PersonaModel['scaler']): PersonaFit {
  const trips = found.sizes.reduce((sum, size) => sum + size);
  const order = [...found.centroids.keys()].sort((a, b) => found.centroids[a][0] - found.centroids[b][0]);
  const clusters = {
    ...found,
    centroids: order.map((at) => found.centroids[at]),
    sizes: order.map((at) => found.sizes[at]),
  };
  const centroids = clusters.centroids.map((point) => toMeasures(scaler, point));
  const model = {
    personas: namePersonas(centroids).map((name, at) => {
      return { name, centroid: centroids[at], share: clusters.sizes[at] / trips };
    }),
    scaler,
    variance: Math.max(LEAST_VARIANCE, found.inertia / trips / MEASURES.length),
    longestMinutes: LONGEST.duration,
  };
  return { model, clusters, trips };
}
