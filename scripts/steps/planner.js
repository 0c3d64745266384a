// Bundles the trip planner's script and style sheet. It reads the built library, as any user of taxilab/quote does.
import { build } from 'esbuild';

export const inputs = [
  'dist/lib/{core,ml,shap-ts,tlc,engine,lake,trips,models,charts/map,report/browser,report/planner}/**/*.js',
  '!dist/lib/report/planner/assets',
  'src/lib/report/{browser,planner}/**/*.css',
  'report/colours.css',
];

export const after = ['kernels', 'library'];

export async function run() {
  await build({
    entryPoints: ['dist/lib/report/planner/browser/main.js', 'src/lib/report/planner/browser/style.css'],
    outdir: 'dist/lib/report/planner/assets',
    entryNames: 'planner',
    bundle: true,
    minify: true,
    lineLimit: 500,
    format: 'iife',
    target: 'es2022',
    logLevel: 'error',
  });
}
