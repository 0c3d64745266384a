// Builds dist/. Each module in scripts/steps is one step, and runs only when its inputs have changed.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { globSync } from 'tinyglobby';

/**
 * @typedef {object} Step
 * @property {string[]} inputs Globs, from the project's root, of the files that the step reads.
 * @property {string[]} [after] The steps whose output it reads. Others run beside it.
 * @property {() => void | Promise<void>} run
 */

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

/** @param {string[]} globs */
function digest(globs) {
  const hash = createHash('sha256');
  for (const file of globSync(globs).sort()) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

/**
 * @param {string} file
 * @param {string} text
 */
const holds = (file, text) => existsSync(file) && readFileSync(file, 'utf8') === text;

/** @type {Map<string, Promise<void>>} */
const running = new Map();

/** @param {string} name */
async function runIfStale(name) {
  /** @type {unknown} */
  const loaded = await import(`./steps/${name}.js`);
  const step = /** @type {Step} */ (loaded);
  for (const earlier of step.after ?? []) await running.get(earlier);
  const stamp = `dist/.build/${name}`;
  const wanted = digest([...step.inputs, `scripts/steps/${name}.js`, 'package-lock.json']);
  if (holds(stamp, wanted)) return;
  console.error(`Building ${name}…`);
  rmSync(stamp, { force: true });
  await step.run();
  writeFileSync(stamp, wanted);
}

mkdirSync('dist/.build', { recursive: true });
const steps = readdirSync('scripts/steps').map((file) => file.replace(/\.js$/, ''));
for (const name of steps) running.set(name, runIfStale(name));
await Promise.all(running.values());
// Part of every cache key. It is outside .build, so that it is packed.
const whole = digest(steps.map((name) => `dist/.build/${name}`));
// A running taxilab may be reading it.
if (!holds('dist/build-digest', whole)) writeFileSync('dist/build-digest', whole);
