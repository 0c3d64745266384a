// Bundles the dashboards' script, with Vega and the chart builders, and their style sheet.
import { build } from 'esbuild';

export const inputs = [
  'src/lib/{report/dashboards,report/browser,chapters,charts,trips,core,tlc}/**/*.{ts,css}',
  'report/colours.css',
];

export async function run() {
  await build({
    entryPoints: ['src/lib/report/dashboards/browser/main.ts', 'src/lib/report/dashboards/browser/style.css'],
    outdir: 'dist/lib/report/dashboards/assets',
    entryNames: 'dashboards',
    bundle: true,
    minify: true,
    lineLimit: 500,
    // A page opened from a file can't load modules.
    format: 'iife',
    target: 'es2022',
    logLevel: 'error',
  });
}
