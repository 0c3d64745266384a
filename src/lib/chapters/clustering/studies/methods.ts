import { step } from '../../../core/progress.js';
import { hasMllib, loadMllib } from '../../../engine/spark/ml/load.js';
import type { Workspace, Selection } from '../../../lake/workspace.js';
import { bisectingKMeans } from '../../../ml/cluster/bisecting.js';
import { gaussianMixture, mixtureMemberships, type Mixture } from '../../../ml/cluster/mixture.js';
import type { FittedBy } from '../../../models/trip-model.js';
import { clusterPoints } from '../../../models/personas/cluster-fit.js';
import { personaSettings, type PersonaFit, type PersonaSettings } from '../../../models/personas/fit.js';
import {
  byMeasure,
  toMeasures,
  type Measures,
  type Persona,
  type PersonaModel,
} from '../../../models/personas/model.js';
import { namePersonas } from '../../../models/personas/names.js';
import { scoreClusterings, scoreSettings, type ClusterScores, type ScoredTrips, type ScoreSettings } from './scores.js';
import type { TripSpace } from '../../../models/personas/space.js';
import { fitWorkspace, kernelOptions, readSpace } from '../../../models/personas/workspace-fit.js';

/** A component of the mixture. Its share is its weight. */
export interface SoftPersona extends Persona {
  /** The standard deviation of each measure. */
  spread: Measures;
}

export interface MethodComparison {
  k: number;
  /** MLlib fits on every usable trip. */
  fittedBy: FittedBy;
  methods: (ClusterScores & { method: string })[];
  /** Shortest first. */
  components: SoftPersona[];
  /** The share of the sample's trips that belong to one component by at least `CLEAR_MEMBERSHIP`. */
  clearShare: number;
  trips: ScoredTrips;
}

export const CLEAR_MEMBERSHIP = 0.9;

const METHODS = ['K-means', 'Bisecting k-means', 'Gaussian mixture'];

/** Standardised, this is about one tick of the meter: a flat fare may have a component, but not one of no width. */
const VARIANCE_FLOOR = 1e-3;

/** MLlib's mixture doesn't start from the k-means clusters, and gains slowly at first. */
const RANDOM_START_TOLERANCE = 0.002;

/** K-means, bisecting k-means and a Gaussian mixture at one k, scored on the same trips. */
export async function compareMethods(
  selection: Selection,
  settings: PersonaSettings & ScoreSettings = {},
): Promise<MethodComparison> {
  const workspace = await selection.resolve();
  const wanted = { ...personaSettings(settings), ...scoreSettings(workspace, settings) };
  return workspace.cached('persona-methods', wanted, async () => {
    const { k } = wanted;
    const personas = await fitWorkspace(workspace, wanted);
    const space = await readSpace(workspace, wanted);
    const { points, scaler } = space;
    const fittedBy = hasMllib(workspace) && k > 1 ? 'mllib' : 'taxilab';
    const { bisection, mixture } = await (fittedBy === 'mllib' ? mllibRivals : ownRivals)(workspace, space, personas);
    const memberships = await mixtureMemberships(points, mixture, kernelOptions(workspace));
    const clear = memberships.reduce((sum, column) => sum + column.filter((at) => at >= CLEAR_MEMBERSHIP).length, 0);
    const { scores, trips } = await scoreClusterings(workspace, [personas.clusters, bisection, mixture], wanted);
    const methods = scores.map((score, at) => ({ method: METHODS[at], ...score }));
    return { k, fittedBy, methods, components: softPersonas(mixture, scaler), clearShare: clear / points.rows, trips };
  });
}

async function ownRivals(workspace: Workspace, { points }: TripSpace, { clusters }: PersonaFit) {
  const options = kernelOptions(workspace);
  return {
    bisection: await bisectingKMeans(points, { ...options, k: clusters.sizes.length }),
    mixture: await gaussianMixture(points, clusters, { ...options, varianceFloor: VARIANCE_FLOOR }),
  };
}

async function mllibRivals(workspace: Workspace, { scaler }: TripSpace, { clusters, trips }: PersonaFit) {
  const [mllib, points, k] = [await loadMllib(workspace), clusterPoints(scaler), clusters.sizes.length];
  step(workspace.task, 'Fitting bisecting k-means on Spark');
  const bisection = await mllib.bisection(points, { k });
  step(workspace.task, 'Fitting a Gaussian mixture on Spark');
  const mixture = await mllib.mixture(points, {
    k,
    rows: trips,
    tolerance: RANDOM_START_TOLERANCE,
    varianceFloor: VARIANCE_FLOOR,
  });
  return { bisection: bisection.model, mixture: mixture.model };
}

function softPersonas({ components }: Pick<Mixture, 'components'>, scaler: PersonaModel['scaler']): SoftPersona[] {
  const found = components
    .map(({ weight, mean, covariance }) => ({
      share: weight,
      centroid: toMeasures(scaler, mean),
      spread: byMeasure((measure, at) => Math.sqrt(covariance[at][at]) * scaler.scale[measure]),
    }))
    .sort((a, b) => a.centroid.distance - b.centroid.distance);
  return namePersonas(found.map(({ centroid }) => centroid)).map((name, at) => ({ name, ...found[at] }));
}
