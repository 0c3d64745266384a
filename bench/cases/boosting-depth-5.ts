import { fitBoosted } from '#lib/ml/trees/fit.js';
import type { Case } from '../case.js';
import { DEEP_BOOSTING, measureFit } from '../trees.js';

const settings = { ...DEEP_BOOSTING, maxDepth: 5 };

export default {
  title: 'Boosted trees, 50 × depth 5',
  target: 0.7,
  error: 'RMSE',
  script: 'trees.py',
  peers: ['LightGBM', 'XGBoost'],
  settings: { work: 'boost', ...settings },
  measure: (run) => measureFit(run, fitBoosted, settings),
} satisfies Case;
