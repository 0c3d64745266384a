import type { Selection } from '../../../lake/workspace.js';
import { searchElasticNet, searchLogistic } from '../../../ml/linear/search.js';
import { TARGETS } from '../../../models/targets.js';
import { runStudy, type StudyPlan } from './run-study.js';
import { FOR_HIRE_FEATURES } from './study-features.js';
import type { TipStudy, TipStudyOptions } from './study.js';

const PLAN: StudyPlan = {
  target: TARGETS['tip-for-hire'],
  features: FOR_HIRE_FEATURES,
  defaults: { lambdas: [0.01, 0.1, 0.5], alphas: [0, 0.5, 1], folds: 5, sampleRows: 200_000 },
  async fit({ data, tips, search, score }) {
    const ofTipped = (column: Float32Array) => column.filter((_, row) => tips[row] > 0);
    const amounts = ofTipped(tips);
    const tipped = { ...data, rows: amounts.length, columns: data.columns.map(ofTipped) };
    const outcomes = tips.map((tip) => Number(tip > 0));

    const amount = await search('Size of a tip', searchElasticNet, tipped, amounts);
    const chance = await search('Chance of a tip', searchLogistic, data, outcomes);
    const single = await search('Both in one', searchElasticNet, data, tips);
    const product = { kind: 'product', chance: chance.regressor, amount: amount.regressor } as const;
    return {
      parts: [chance.part, amount.part],
      single: single.part,
      scores: {
        linear: await score('Two-part linear model', product),
        single: await score('Single elastic net', single.regressor),
      },
    };
  },
};

/** A two-part model of for-hire tips (Cragg, 1971): the chance of a tip times its size. Beside it, the boosted trees. */
export async function studyForHireTips(selection: Selection, options: TipStudyOptions = {}): Promise<TipStudy> {
  const workspace = await selection.resolve();
  return runStudy(workspace, PLAN, options);
}
