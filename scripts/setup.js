// Makes a fresh clone runnable: installs when the lockfile is new to node_modules, then builds what is stale.
// It runs before anything is installed, so it may import Node's own modules only. `npm start` and `npm test` call it
// themselves, since npm passes over `prestart` and `pretest` where scripts are turned off.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

// As in src/cli/main.ts, but before an install that would be in vain.
if (!process.features.require_module) {
  console.error(
    `error: taxilab can't run on Node ${process.versions.node}.\nInstall Node 22.12 or later; 20.19 also works.`,
  );
  process.exit(2);
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

/**
 * @param {string} file
 * @returns {Record<string, { version?: string, optional?: boolean } | undefined>}
 */
function packagesIn(file) {
  /** @type {unknown} */
  const lock = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : { packages: {} };
  return /** @type {{ packages: ReturnType<typeof packagesIn> }} */ (lock).packages;
}

function isInstalled() {
  const installed = packagesIn('node_modules/.package-lock.json');
  return Object.entries(packagesIn('package-lock.json')).every(
    ([path, wanted]) => path === '' || wanted?.optional === true || installed[path]?.version === wanted?.version,
  );
}

/**
 * Runs Node with its output on stderr, which keeps stdout free for `--json`.
 * @param {string[]} args
 */
function node(...args) {
  const { status } = spawnSync(process.execPath, args, { stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (!isInstalled()) {
  const npm = process.env.npm_execpath;
  if (npm === undefined) throw new Error('Run this through npm: `npm start` or `npm test`.');
  console.error('Installing packages…');
  node(npm, 'ci', '--include=dev');
}
// An install has just built everything, through `prepare`, unless scripts are turned off.
node('scripts/build.js');
