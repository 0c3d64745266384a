import { LacksData } from '../../../core/errors.js';
import type { Selection } from '../../../lake/workspace.js';
import { squaredDistance } from '../../../ml/cluster/points.js';
import { bootstrapCentroids } from '../../../ml/cluster/stability.js';
import { mean } from '../../../ml/validation/metrics.js';
import { kernelOptions } from '../../../models/kernel-options.js';
import { personaSettings, type PersonaSettings } from '../../../models/personas/fit.js';
import { byMeasure, toMeasures, type Measures } from '../../../models/personas/model.js';
import { fitWorkspace, readSpace } from '../../../models/personas/workspace-fit.js';

export interface StabilitySettings extends PersonaSettings {
  /** Default 10. */
  resamples?: number;
}

/** How far one persona's centroid moves between resamples. Shifts are distances in the space that is clustered. */
export interface PersonaShift {
  name: string;
  meanShift: number;
  largestShift: number;
  /** The distance to the nearest other persona, or null if there is none. */
  gap: number | null;
  /** The least and the greatest that each measure of the centroid was. */
  low: Measures;
  high: Measures;
}

export interface PersonaStability {
  personas: PersonaShift[];
  meanShift: number;
  resamples: number;
  trips: number;
  standardised: boolean;
}

/** Refits the personas on bootstrap resamples of the sample of trips, always by taxilab's own k-means. */
export async function personaStability(
  selection: Selection,
  settings: StabilitySettings = {},
): Promise<PersonaStability> {
  const workspace = await selection.resolve();
  const wanted = { ...personaSettings(settings), resamples: settings.resamples ?? 10 };
  return workspace.cached('persona-stability', wanted, async () => {
    const { model, clusters } = await fitWorkspace(workspace, wanted);
    const { points } = await readSpace(workspace, wanted);
    const options = { ...kernelOptions(workspace), resamples: wanted.resamples };
    const resamples = await bootstrapCentroids(points, clusters.centroids, options);
    if (resamples.length === 0) throw new LacksData('There are too few trips to resample.', 'Give more trips.');
    const personas = clusters.centroids.map((own, at): PersonaShift => {
      const shifts = resamples.map((resample) => resample.shifts[at]);
      const places = resamples.map((resample) => toMeasures(model.scaler, resample.centroids[at]));
      const gaps = clusters.centroids.filter((other) => other !== own).map((other) => squaredDistance(own, other));
      return {
        name: model.personas[at].name,
        meanShift: mean(shifts),
        largestShift: Math.max(...shifts),
        gap: gaps.length === 0 ? null : Math.sqrt(Math.min(...gaps)),
        low: byMeasure((measure) => Math.min(...places.map((place) => place[measure]))),
        high: byMeasure((measure) => Math.max(...places.map((place) => place[measure]))),
      };
    });
    const meanShift = mean(personas.map((persona) => persona.meanShift));
    return { personas, meanShift, resamples: resamples.length, trips: points.rows, standardised: wanted.standardise };
  });
}
