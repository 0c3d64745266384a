import { fitBoosted } from '#lib/ml/trees/fit.js';
import type { Case } from '../case.js';
import { measureFit } from '../trees.js';

const settings = { trees: 300, maxLeaves: 127, learningRate: 0.05, minLeafRows: 20 };

export default {
  title: 'Boosted trees, 300 × 127 leaves',
  rows: 500_000,
  target: 0.7,
  error: 'RMSE',
  script: 'trees.py',
  peers: ['LightGBM'],
  settings: { work: 'boost', ...settings },
  measure: (run) => measureFit(run, fitBoosted, settings),
} satisfies Case;
