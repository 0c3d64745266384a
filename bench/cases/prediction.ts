import { predictTrees } from '#lib/ml/trees/predict.js';
import { timed, type Case } from '../case.js';
import { DEEP_BOOSTING, preparedModel, prepareModel, testError } from '../trees.js';
import { readTrips } from '../trips.js';

export default {
  title: 'Batch prediction, 50 × depth 10',
  target: 1,
  error: 'RMSE',
  script: 'trees.py',
  peers: ['XGBoost'],
  settings: { work: 'predict', ...DEEP_BOOSTING },
  prepare: prepareModel,
  async measure(run) {
    const [model, { data }] = await Promise.all([preparedModel(run), readTrips(run)]);
    const { time } = await timed(() => predictTrees(model, data, { threads: run.threads }));
    return { ...time, error: await testError(run, model) };
  },
} satisfies Case;
