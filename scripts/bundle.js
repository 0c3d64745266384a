import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

/**
 * Bundles other people's packages for Node, so that an installed taxilab has only the parts that it uses. Their licences
 * go to the file `licences`.
 * @param {string} licences
 * @param {import('esbuild').BuildOptions} options
 */
export async function bundle(licences, options) {
  const { metafile } = await build({
    bundle: true,
    minify: true,
    // Errors are told apart by the names of their classes.
    keepNames: true,
    lineLimit: 200,
    platform: 'node',
    legalComments: 'none',
    logLevel: 'error',
    ...options,
    metafile: true,
  });
  const folders = Object.keys(metafile.inputs).flatMap(
    (file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? [],
  );
  writeFileSync(licences, [...new Set(folders)].sort().map(licenceOf).join('\n\n'));
}

/** @param {string} folder */
function licenceOf(folder) {
  /** @type {unknown} */
  const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const { name, version, license } = /** @type {{ name: string, version: string, license?: string }} */ (manifest);
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  const texts = files.map((file) => readFileSync(join(folder, file), 'utf8'));
  return [`== ${name} ${version} (${license ?? 'see its text'})`, ...texts].join('\n');
}

/**
 * Bundles a page's script and style sheet into its folder of dist/lib/report.
 * @param {string} page
 * @param {string} script
 */
export async function bundlePage(page, script) {
  await build({
    entryPoints: [script, `src/lib/report/${page}/browser/style.css`],
    outdir: `dist/lib/report/${page}/assets`,
    entryNames: page,
    bundle: true,
    minify: true,
    lineLimit: 500,
    // A page opened from a file can't load modules.
    format: 'iife',
    target: 'es2022',
    logLevel: 'error',
  });
}
