import { predictTrees } from '#lib/ml/trees/predict.js';
import { treeShap } from '#lib/shap-ts/tree-shap.js';
import { timed, type Case } from '../case.js';
import { DEEP_BOOSTING, preparedModel, prepareModel } from '../trees.js';
import { readTrips } from '../trips.js';

export default {
  title: 'TreeSHAP, 50 × depth 10',
  rows: 1000,
  target: 0.5,
  // The largest difference between a prediction and its base plus contributions.
  error: 'gap',
  script: 'trees.py',
  peers: ['shap', 'XGBoost'],
  settings: { work: 'explain', ...DEEP_BOOSTING },
  prepare: prepareModel,
  async measure(run) {
    const [model, { data }] = await Promise.all([preparedModel(run), readTrips(run)]);
    const { result, time } = await timed(() => treeShap(model, data, { threads: run.threads }));
    const gaps = (await predictTrees(model, data)).map((prediction, row) =>
      Math.abs(result.contributions.reduce((sum, column) => sum + column[row], result.base) - prediction),
    );
    return { ...time, error: Math.max(...gaps) };
  },
} satisfies Case;
