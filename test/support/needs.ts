import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { ROOT } from './paths.js';

/** Skips the test or suite and says why. In CI, which installs everything, it fails instead. */
export function unavailable(context: Mocha.Context, reason: string): never {
  if (process.env.TAXILAB_TEST_REQUIRE_ALL) throw new Error(`Required in CI: ${reason}`);
  console.log(`    skipped: ${reason}`);
  context.skip();
}

/** The folder of real trip files. */
export function needRealData(context: Mocha.Context): string {
  const folder = resolve(ROOT, process.env.TAXILAB_TEST_DATA ?? join('..', 'shared', 'data'));
  if (!existsSync(join(folder, 'SOURCES.tsv'))) unavailable(context, 'no real trips; set TAXILAB_TEST_DATA');
  return folder;
}

/** A Python that has these modules. */
export function needPython(context: Mocha.Context, ...modules: string[]): string {
  const python = process.env.TAXILAB_TEST_PYTHON ?? 'python3';
  const probe = 'import sys, importlib.util as u; sys.exit(any(u.find_spec(m) is None for m in sys.argv[1:]))';
  if (spawnSync(python, ['-c', probe, ...modules]).status !== 0) {
    unavailable(context, `no Python with ${modules.join(', ')}; set TAXILAB_TEST_PYTHON`);
  }
  return python;
}

/** The path of Chromium. */
export function needChromium(context: Mocha.Context): string {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = folders.flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)));
  const found = process.env.TAXILAB_TEST_CHROMIUM ?? onPath.find((path) => existsSync(path));
  return found ?? unavailable(context, 'no Chromium on the PATH; set TAXILAB_TEST_CHROMIUM');
}

/** The folder of real weather and totals, which lies beside that of the trips. */
export function needRealContext(context: Mocha.Context): string {
  const folder = join(needRealData(context), '..', 'context');
  if (!existsSync(join(folder, 'SOURCES.tsv'))) unavailable(context, `no real weather and totals in ${folder}`);
  return folder;
}
