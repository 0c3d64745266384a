import type { Selection } from '../../../lake/workspace.js';
import { searchElasticNet } from '../../../ml/linear/search.js';
import { TARGETS } from '../../../models/targets.js';
import { runStudy, type StudyPlan } from './run-study.js';
import { TAXI_FEATURES } from './study-features.js';
import type { TipStudy, TipStudyOptions } from './study.js';

const PLAN: StudyPlan = {
  target: TARGETS.tip,
  features: TAXI_FEATURES,
  defaults: { lambdas: Array.from({ length: 10 }, (_, at) => at / 100), alphas: [0, 1], folds: 5, sampleRows: 500_000 },
  async fit({ data, tips, search, score }) {
    const { regressor, part } = await search('Size of the tip', searchElasticNet, data, tips);
    return { parts: [part], scores: { linear: await score('Elastic net', regressor) } };
  },
};

/** An elastic net of card tips with a weight for each pair of zones, beside the boosted trees. */
export async function studyTaxiTips(selection: Selection, options: TipStudyOptions = {}): Promise<TipStudy> {
  const workspace = await selection.resolve();
  return runStudy(workspace, PLAN, options);
}
