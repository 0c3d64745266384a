import { LacksData } from '../../core/errors.js';
import { plural } from '../../core/format.js';
import type { TaskOptions } from '../../core/progress.js';
import { kMeans } from '../../ml/cluster/k-means.js';
import type { Points } from '../../ml/cluster/points.js';
import { fitScaler, scalePoints, unscale } from '../../ml/cluster/scaler.js';
import { byMeasure, MEASURES, type Measure, type PersonaModel } from './model.js';
import { namePersonas } from './names.js';

export interface PersonaSettings {
  /** How many personas. Default 4. */
  k?: number;
  /** False compares raw miles, dollars and minutes. Default true. */
  standardise?: boolean;
  /** The most trips to fit on. Default 1,000,000. */
  sample?: number;
}

const LONGEST_MINUTES = 180;
const LONGEST_MILES = 100;

/** Fits personas on the first `sample` trips that have all three measures and are of a plausible length. */
export async function fitPersonas(
  trips: Record<Measure, Float32Array>,
  options: PersonaSettings & TaskOptions & { threads?: number } = {},
): Promise<PersonaModel> {
  const { k = 4, standardise = true, sample = 1_000_000 } = options;
  const usable: number[] = [];
  for (let row = 0; row < trips.fare.length && usable.length < sample; row++) {
    const plausible = trips.distance[row] <= LONGEST_MILES && trips.duration[row] <= LONGEST_MINUTES;
    if (plausible && Number.isFinite(trips.fare[row])) usable.push(row);
  }
  if (usable.length < k) {
    throw new LacksData(`Personas need ${plural(k, 'trip')} with distance, fare and duration.`, 'Give more trips.');
  }
  const columns = MEASURES.map((measure) => Float32Array.from(usable, (row) => trips[measure][row]));
  const raw: Points = { rows: usable.length, columns };
  const scaler = standardise ? fitScaler(raw) : { center: [0, 0, 0], scale: [1, 1, 1] };
  const { centroids, sizes, inertia } = await kMeans(scalePoints(scaler, raw), { ...options, k });
  const found = centroids
    .map((point, at) => ({ centroid: byMeasure((_, d) => unscale(scaler, point)[d]), share: sizes[at] / raw.rows }))
    .sort((a, b) => a.centroid.distance - b.centroid.distance);
  const names = namePersonas(found.map(({ centroid }) => centroid));
  return {
    personas: found.map((persona, at) => ({ name: names[at], ...persona })),
    scaler: { center: byMeasure((_, at) => scaler.center[at]), scale: byMeasure((_, at) => scaler.scale[at]) },
    variance: Math.max(1e-6, inertia / raw.rows / MEASURES.length),
    longestMinutes: LONGEST_MINUTES,
  };
}
