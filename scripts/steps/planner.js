// Bundles the trip planner's script and style sheet. It reads the built library, as any user of taxilab/quote does.
import { bundlePage } from '../bundle.js';

export const inputs = [
  'dist/lib/{core,ml,shap-ts,tlc,engine,lake,trips,models,charts/map,report/browser,report/planner}/**/*.js',
  '!dist/lib/report/planner/assets',
  'src/lib/report/{browser,planner}/**/*.css',
  'report/colours.css',
  'scripts/bundle.js',
];

export const after = ['kernels', 'library'];

export const run = () => bundlePage('planner', 'dist/lib/report/planner/browser/main.js');
