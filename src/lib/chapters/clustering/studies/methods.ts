import type { Selection } from '../../../lake/workspace.js';
import { mixtureMemberships, type Mixture } from '../../../ml/cluster/mixture.js';
import { fitterOf } from '../../../models/fitters/choose-fitter.js';
import { kernelOptions } from '../../../models/kernel-options.js';
import type { FittedBy } from '../../../models/trip-model.js';
import { personaSettings, type PersonaSettings } from '../../../models/personas/fit.js';
import {
  byMeasure,
  toMeasures,
  type Measures,
  type Persona,
  type PersonaModel,
} from '../../../models/personas/model.js';
import { namePersonas } from '../../../models/personas/names.js';
import { scoreClusterings, scoreSettings, type ClusterScores, type ScoredTrips, type ScoreSettings } from './scores.js';
import { pointSetOf } from '../../../models/personas/space.js';
import { fitWorkspace, readSpace } from '../../../models/personas/workspace-fit.js';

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
    const [fitter, set, options] = [fitterOf(workspace), pointSetOf(space), kernelOptions(workspace)];
    const fittedBy = k > 1 ? fitter.name : 'taxilab';
    const bisection = await fitter.bisection(set, k, options);
    const mixture = await fitter.mixture(set, personas.clusters, { ...options, varianceFloor: VARIANCE_FLOOR });
    const memberships = await mixtureMemberships(points, mixture, kernelOptions(workspace));
    const clear = memberships.reduce((sum, column) => sum + column.filter((at) => at >= CLEAR_MEMBERSHIP).length, 0);
    const { scores, trips } = await scoreClusterings(workspace, [personas.clusters, bisection, mixture], wanted);
    const methods = scores.map((score, at) => ({ method: METHODS[at], ...score }));
    return { k, fittedBy, methods, components: softPersonas(mixture, scaler), clearShare: clear / points.rows, trips };
  });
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
