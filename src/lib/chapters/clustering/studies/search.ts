import { isDeepStrictEqual } from 'node:util';
import { checkOptionNames, checkWhole } from '../../../core/checks.js';
import { InputError, LacksData } from '../../../core/errors.js';
import type { Selection } from '../../../lake/workspace.js';
import { MAX_CLUSTERS } from '../../../ml/cluster/points.js';
import { fitterOf } from '../../../models/fitters/choose-fitter.js';
import { KERNEL_FITTER } from '../../../models/fitters/kernel-fitter.js';
import { PERSONA_OPTIONS, type PersonaFit, type PersonaSettings } from '../../../models/personas/fit.js';
import { spaceSettings } from '../../../models/personas/space.js';
import { scoreClusterings, scoreSettings, type ClusterScores, type ScoredTrips, type ScoreSettings } from './scores.js';
import { fitWorkspace, readSpace } from '../../../models/personas/workspace-fit.js';

export interface SearchSettings extends ScoreSettings {
  /** The numbers of personas to try, each at least 2. Default 2 to 6. */
  k?: readonly number[];
}

export interface PersonaSearch {
  /** The k with the highest squared silhouette; the smallest, in a tie. */
  best: number;
  /** By rising k. A k above the number of distinct trips is left out. */
  grid: (ClusterScores & { k: number })[];
  trips: ScoredTrips;
  standardised: boolean;
  /** True if the personas will be fitted again, by MLlib on every usable trip. The search is always taxilab's own. */
  refitted: boolean;
}

/** K-means on the sample's distance, fare and duration, always in this process: MLlib would need hours for a search. */
export async function clusterTrips(selection: Selection, settings: PersonaSettings = {}): Promise<PersonaFit> {
  checkOptionNames('clusterTrips', settings, PERSONA_OPTIONS);
  return fitWorkspace(await selection.resolve(), settings, KERNEL_FITTER);
}

/** Scores what `clusterTrips` gave for each k, with the same `standardise` and `sample`. */
export async function scoreClusters(
  selection: Selection,
  fits: readonly PersonaFit[],
  settings: ScoreSettings = {},
): Promise<PersonaSearch> {
  if (fits.length === 0) throw new InputError('There is no k to try.', 'Give a list such as [2, 3, 4].');
  const workspace = await selection.resolve();
  const wanted = scoreSettings(workspace, settings);
  const partitions = fits.map(({ clusters }) => clusters).sort((a, b) => a.sizes.length - b.sizes.length);
  return workspace.cached('persona-search', { ...wanted, partitions }, async () => {
    const { scaler } = await readSpace(workspace, wanted);
    if (!fits.every(({ model }) => isDeepStrictEqual(model.scaler, scaler))) {
      throw new InputError(
        'These clusters were fitted on other trips, or in other units.',
        'Give the trips and the settings that clusterTrips had.',
      );
    }
    const { scores, trips } = await scoreClusterings(workspace, partitions, wanted);
    const grid = scores.map((score, at) => ({ k: partitions[at].sizes.length, ...score }));
    const best = grid.reduce((a, b) => ((b.squaredSilhouette ?? -1) > (a.squaredSilhouette ?? -1) ? b : a));
    return {
      best: best.k,
      grid,
      trips,
      standardised: wanted.standardise,
      refitted: fitterOf(workspace) !== KERNEL_FITTER,
    };
  });
}

/** Runs k-means for each k, and scores the results. */
export async function searchPersonas(selection: Selection, settings: SearchSettings = {}): Promise<PersonaSearch> {
  const ks = [...new Set(settings.k ?? [2, 3, 4, 5, 6])].sort((a, b) => a - b);
  for (const k of ks) checkWhole('k', k, 2, MAX_CLUSTERS);
  const fits: PersonaFit[] = [];
  try {
    for (const k of ks) fits.push(await clusterTrips(selection, { ...spaceSettings(settings), k }));
  } catch (error) {
    if (!(error instanceof LacksData) || fits.length === 0) throw error;
  }
  return scoreClusters(selection, fits, settings);
}
