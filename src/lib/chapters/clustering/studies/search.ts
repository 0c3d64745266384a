import { checkWhole } from '../../../core/checks.js';
import { InputError, LacksData } from '../../../core/errors.js';
import type { Selection } from '../../../lake/workspace.js';
import { MAX_CLUSTERS } from '../../../ml/cluster/points.js';
import { fitterOf } from '../../../models/fitters/choose-fitter.js';
import { KERNEL_FITTER } from '../../../models/fitters/kernel-fitter.js';
import type { PersonaFit } from '../../../models/personas/fit.js';
import { scoreClusterings, scoreSettings, type ClusterScores, type ScoredTrips, type ScoreSettings } from './scores.js';
import { fitWorkspace } from '../../../models/personas/workspace-fit.js';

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

/** Runs k-means for each k, and scores the results. */
export async function searchPersonas(selection: Selection, settings: SearchSettings = {}): Promise<PersonaSearch> {
  const workspace = await selection.resolve();
  const ks = [...new Set(settings.k ?? [2, 3, 4, 5, 6])].sort((a, b) => a - b);
  if (ks.length === 0) throw new InputError('There is no k to try.', 'Give a list such as [2, 3, 4].');
  for (const k of ks) checkWhole('k', k, 2, MAX_CLUSTERS);
  const wanted = scoreSettings(workspace, settings);
  return workspace.cached('persona-search', { ...wanted, ks }, async () => {
    const fits: PersonaFit[] = [];
    try {
      for (const k of ks) fits.push(await fitWorkspace(workspace, { ...wanted, k }, KERNEL_FITTER));
    } catch (error) {
      if (!(error instanceof LacksData) || fits.length === 0) throw error;
    }
    const partitions = fits.map(({ clusters }) => clusters);
    const { scores, trips } = await scoreClusterings(workspace, partitions, wanted);
    const grid = scores.map((score, at) => ({ k: ks[at], ...score }));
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
