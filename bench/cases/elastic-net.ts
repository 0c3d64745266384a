import { fitElasticNet } from '#lib/ml/linear/elastic-net.js';
import { predictLinear } from '#lib/ml/linear/linear-model.js';
import { regressionMetrics } from '#lib/ml/validation/metrics.js';
import { timed, type Case } from '../case.js';
import { readTrips } from '../trips.js';

const settings = { lambda: 0.3, alpha: 0.8 };

export default {
  title: 'Elastic net, categories one-hot',
  rows: 1_000_000,
  target: 1,
  error: 'RMSE',
  script: 'linear.py',
  peers: ['scikit-learn'],
  settings,
  async measure(run) {
    const { data, fare } = await readTrips(run);
    const { result: model, time } = await timed(() => fitElasticNet(data, fare, settings));
    const test = await readTrips(run, 'test');
    return { ...time, error: regressionMetrics(test.fare, predictLinear(model, test.data)).rmse };
  },
} satisfies Case;
