import { LacksData } from '../../../core/errors.js';
import type { Learner } from '../../../models/training/learners.js';
import type { FittedBy } from '../../../models/trip-model.js';
import type { Estimate } from '../../../trips/resample.js';
import { rmseChange } from '../../../models/training/daily-errors.js';
import type { Tuning } from './grid.js';
import type { PersonaFeature } from './persona-feature.js';
import type { FareStudy, StudyScore } from './study.js';

/** The studies' settings. */
const STUDY_LEARNERS = {
  linear: { kind: 'linear', lambda: 0.3, alpha: 0.8 },
  forest: { kind: 'forest', trees: 20, maxDepth: 10 },
  boosted: { kind: 'boosted', trees: 20, maxDepth: 5 },
} satisfies Record<string, Learner>;

export interface StudyModels extends Record<keyof typeof STUDY_LEARNERS, StudyScore> {
  trainingRows: number;
  fittedBy: FittedBy;
}

/** Fits and tests the studies' three models. */
export async function fitStudyModels(study: FareStudy): Promise<StudyModels> {
  return {
    trainingRows: await study.cached('rows', {}, async () => (await study.experiment()).trainingSet.rows()),
    fittedBy: study.fittedBy,
    linear: await study.score(STUDY_LEARNERS.linear),
    forest: await study.score(STUDY_LEARNERS.forest),
    boosted: await study.score(STUDY_LEARNERS.boosted),
  };
}

/** Test RMSE with each kind of persona. `leakedOnNewTrips` is the leaked model once the fare is no longer known. */
export type PersonaEffect = Record<PersonaFeature | 'leakedOnNewTrips', number>;

export type PersonaEffects = Record<'linear' | 'boosted', PersonaEffect> &
  Pick<Tuning, 'searchRows'> & {
    /** What an honest persona does to the trees' RMSE, as a share of it. */
    change: Estimate;
  };

/** What each kind of persona feature does to the linear model and to the tuned trees. */
export async function comparePersonaFeatures(
  study: FareStudy,
  { best }: { best: { trees: number; depth: number } },
): Promise<PersonaEffects> {
  const differs = async () => (await study.experiment('hard')) !== (await study.experiment('none'));
  if (!(await study.cached('has-personas', {}, differs))) {
    throw new LacksData('Personas need durations, which these trips lack.', 'Name files that have them with --data.');
  }
  const effectOn = async (learner: Learner): Promise<PersonaEffect> => {
    const rmse = async (persona: PersonaFeature) => (await study.trial(learner, persona)).rmse;
    const honest = { none: await rmse('none'), hard: await rmse('hard'), soft: await rmse('soft') };
    const leaked = await study.trial(learner, 'leaked');
    return { ...honest, leaked: leaked.rmse, leakedOnNewTrips: leaked.onNewTrips.rmse };
  };
  const trees: Learner = { kind: 'boosted', trees: best.trees, maxDepth: best.depth };
  const [hard, none] = [await study.trial(trees, 'hard'), await study.trial(trees, 'none')];
  return {
    searchRows: await study.searchRows(),
    change: rmseChange(hard.days, none.days),
    linear: await effectOn(STUDY_LEARNERS.linear),
    boosted: await effectOn(trees),
  };
}
