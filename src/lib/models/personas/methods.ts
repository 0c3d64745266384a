import type { Workspace } from '../../lake/workspace.js';
import { bisectingKMeans } from '../../ml/cluster/bisecting.js';
import { gaussianMixture, mixtureMemberships, type Mixture } from '../../ml/cluster/mixture.js';
import { personaSettings, type PersonaSettings } from './fit.js';
import { byMeasure, toMeasures, type Measures, type Persona, type PersonaModel } from './model.js';
import { namePersonas } from './names.js';
import { scoreClusterings, scoreSettings, type ClusterScores, type ScoredTrips, type ScoreSettings } from './scores.js';
import { fitWorkspace, kernelOptions, readSpace } from './workspace-fit.js';

/** A component of the mixture. Its share is its weight. */
export interface SoftPersona extends Persona {
  /** The standard deviation of each measure. */
  spread: Measures;
}

export interface MethodComparison {
  k: number;
  methods: (ClusterScores & { method: string })[];
  /** Shortest first. */
  components: SoftPersona[];
  /** The share of the fitted trips that belong to one component by at least `CLEAR_MEMBERSHIP`. */
  clearShare: number;
  trips: ScoredTrips;
}

export const CLEAR_MEMBERSHIP = 0.9;

const METHODS = ['K-means', 'Bisecting k-means', 'Gaussian mixture'];

/** Standardised, this is about one tick of the meter: a flat fare may have a component, but not one of no width. */
const VARIANCE_FLOOR = 1e-3;

/** K-means, bisecting k-means and a Gaussian mixture at one k, scored on the same trips. */
export async function compareMethods(
  workspace: Workspace,
  settings: PersonaSettings & ScoreSettings = {},
): Promise<MethodComparison> {
  const wanted = { ...personaSettings(settings), ...scoreSettings(workspace, settings) };
  return workspace.cached('persona-methods', wanted, async () => {
    const { k } = wanted;
    const { clusters } = await fitWorkspace(workspace, wanted);
    const { points, scaler } = await readSpace(workspace, wanted);
    const options = kernelOptions(workspace);
    const bisection = await bisectingKMeans(points, { ...options, k });
    const mixture = await gaussianMixture(points, clusters, { ...options, varianceFloor: VARIANCE_FLOOR });
    const memberships = await mixtureMemberships(points, mixture, options);
    const clear = memberships.reduce((sum, column) => sum + column.filter((at) => at >= CLEAR_MEMBERSHIP).length, 0);
    const { scores, trips } = await scoreClusterings(workspace, [clusters, bisection, mixture], wanted);
    const methods = scores.map((score, at) => ({ method: METHODS[at], ...score }));
    return { k, methods, components: softPersonas(mixture, scaler), clearShare: clear / points.rows, trips };
  });
}

function softPersonas({ components }: Mixture, scaler: PersonaModel['scaler']): SoftPersona[] {
  const found = components
    .map(({ weight, mean, covariance }) => ({
      share: weight,
      centroid: toMeasures(scaler, mean),
      spread: byMeasure((measure, at) => Math.sqrt(covariance[at][at]) * scaler.scale[measure]),
    }))
    .sort((a, b) => a.centroid.distance - b.centroid.distance);
  return namePersonas(found.map(({ centroid }) => centroid)).map((name, at) => ({ name, ...found[at] }));
}
