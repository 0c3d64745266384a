import { fitForest } from '#lib/ml/trees/fit.js';
import type { Case } from '../case.js';
import { measureFit } from '../trees.js';

const settings = { trees: 20, maxDepth: 10, rowFraction: 0.632, minLeafRows: 20 };

export default {
  title: 'Forest, 20 × depth 10',
  target: 0.7,
  error: 'RMSE',
  script: 'trees.py',
  peers: ['LightGBM'],
  settings: { work: 'forest', ...settings },
  measure: (run) => measureFit(run, fitForest, settings),
} satisfies Case;
