// Puts the outputs of a run on real trips into the committed notebooks and Quarto's summary, and stores the key figures
// that the regression suite expects. Run it after `npm run build`, and only when results have changed on purpose:
//   node scripts/refresh-notebooks.js FOLDER [WORKSPACE]
// FOLDER holds the files that key-figures.json lists as `real`.
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openWorkspace } from '#lib/lake/open-workspace.js';
import { writeSample } from '#lib/lake/write-sample.js';
import { notebookText, readNotebook } from '#lib/report/ipynb.js';
import { overviewOf } from '#lib/report/overview.js';
import { packageFile } from '#lib/core/package-files.js';
import { bookOf } from '#lib/report/book.js';
import { withAltText } from '#lib/report/quarto/text.js';
import { writeSummary } from '#lib/report/quarto/derived.js';
import { writeReport } from '#lib/notebook/write-report.js';

/**
 * @typedef {object} Inputs
 * @property {Omit<Parameters<typeof writeSample>[0], 'dir'>} sample
 * @property {Record<'data' | 'zones' | 'weather' | 'totals', string[]>} real
 */

const STORED = packageFile('test', 'notebook', 'key-figures.json');

/**
 * Runs every notebook, and gives their key figures.
 * @param {import('#lib/lake/options.js').WorkspaceOptions} options
 */
async function run(options) {
  console.error(`Running the notebooks on ${String(options.data)}…`);
  return (await writeReport({ ...options, renderer: 'embedded' })).keyFigures;
}

/**
 * @param {string} out A workspace that has run the notebooks.
 * @param {string[]} names
 */
async function commitOutputs(out, names) {
  /** @type {Map<string, import('#lib/report/ipynb.js').Notebook>} */
  const notebooks = new Map();
  for (const name of names) {
    const notebook = withAltText(await readNotebook(join(out, 'notebooks', `${name}.ipynb`)));
    await writeFile(packageFile('notebooks', `${name}.ipynb`), notebookText(notebook));
    notebooks.set(name, notebook);
  }
  const workspace = await openWorkspace({ out });
  const overview = await overviewOf(workspace).finally(() => workspace.close());
  await writeSummary(bookOf(overview, notebooks, []), packageFile(), 'report');
}

if (process.argv.length < 3) {
  console.error('Usage: node scripts/refresh-notebooks.js FOLDER [WORKSPACE]');
  process.exit(2);
}
const scratch = await mkdtemp(join(tmpdir(), 'taxilab-refresh-'));
const [folder, out = join(scratch, 'green')] = process.argv.slice(2);
try {
  /** @type {unknown} */
  const stored = JSON.parse(await readFile(STORED, 'utf8'));
  const { sample, real } = /** @type {Inputs} */ (stored);
  const inFolder = (/** @type {string} */ path) => join(folder, path);
  await writeSample({ ...sample, dir: join(scratch, 'sample') });
  const synthetic = await run({ out: join(scratch, 'synthetic'), data: join(scratch, 'sample') });
  const green = await run({
    out,
    data: real.data.map(inFolder),
    zones: inFolder(real.zones[0]),
    weather: real.weather.map(inFolder),
    totals: inFolder(real.totals[0]),
  });
  await commitOutputs(out, Object.keys(green));
  await writeFile(STORED, `${JSON.stringify({ sample, real, synthetic, green }, null, 2)}\n`);
} finally {
  await rm(scratch, { recursive: true, force: true });
}
