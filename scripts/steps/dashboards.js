// Bundles the dashboards' script, with Vega and the chart builders, and their style sheet.
import { bundlePage } from '../bundle.js';

export const inputs = [
  'src/lib/{report/dashboards,report/browser,chapters,charts,trips,core,tlc}/**/*.{ts,css}',
  'report/colours.css',
  'scripts/bundle.js',
];

export const run = () => bundlePage('dashboards', 'src/lib/report/dashboards/browser/main.ts');
