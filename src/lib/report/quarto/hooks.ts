// What `quarto render` calls, through a project's hooks.mjs. It renders notebooks, which may have been run again since
// the summary was made: by JupyterLab, or by `--execute` in the middle of the render.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { readFile, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { basename, dirname, extname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { InputError } from '../../core/errors.js';
import { writeFileWhole } from '../../core/files.js';
import { type Notebook, readNotebook } from '../ipynb.js';
import { storedOverviewOf } from '../stored-notebooks.js';
import { quartoText } from './text.js';
import { STAND_INS, standInFor } from './stand-ins.js';

const FORMATS: Partial<Record<string, string>> = { '.html': 'html', '.pdf': 'typst', '.docx': 'docx' };

const [, script, hook] = process.argv;
const [project, support] = [dirname(dirname(script)), basename(dirname(script))];

/** The book's notebooks, by name. */
async function notebookFiles(): Promise<Map<string, string>> {
  const lines = (await readFile(join(project, '_quarto.yml'), 'utf8')).matchAll(/^ +- (["']?)(.*\.ipynb)\1\r?$/gm);
  return new Map([...lines].map(([, , file]) => [basename(file, '.ipynb'), join(project, file)]));
}

/** `--execute` needs `path` in a notebook's kernelspec, and JupyterLab drops it at every save. The rest stays. */
async function restoreKernelPath(file: string): Promise<void> {
  const saved = await readFile(file, 'utf8');
  const mended = saved.replace(/^( {2}"kernelspec": \{[^}]*"name": "taxilab")(\r?\n {2}\})/m, '$1,\n   "path": "."$2');
  if (mended !== saved) await writeFile(file, mended);
}

async function before(): Promise<void> {
  // These load the charts, which the other hooks can do without.
  const [{ bookOf }, derived] = await Promise.all([import('../book.js'), import('./derived.js')]);
  const files = await notebookFiles();
  const notebooks = new Map<string, Notebook>();
  for (const [name, file] of files) {
    notebooks.set(name, await readNotebook(file));
    await restoreKernelPath(file);
  }
  const stored = await derived.readFacts(project, support);
  const overviews = [...notebooks.values()].flatMap((notebook) => storedOverviewOf(notebook) ?? []);
  if (new Set(overviews.map((overview) => JSON.stringify(overview))).size > 1) {
    console.error('warning: The notebooks ran on different trips, and the summary describes those of the first.');
  }
  const book = { ...bookOf(overviews.at(0) ?? stored.overview, notebooks, stored.dashboards), planner: stored.planner };
  await rm(join(project, STAND_INS), { recursive: true, force: true });
  await derived.writeSummary(book, project, support);
  await derived.writePictures(book, project);
  for (const [name, notebook] of book.notebooks) {
    const file = files.get(name) ?? '';
    await writeFileWhole(standInFor(project, await readFile(file, 'utf8'), 'json'), quartoText(notebook));
    // Quarto keeps what its filter gave until the notebook's time changes by a second, but it depends on the others too.
    const time = new Date(Math.max(Date.now(), (await stat(file)).mtimeMs + 1000));
    await utimes(file, time, time);
  }
}

/** Quarto's filter: gives the reader's form of the notebook on stdin. */
async function notebook(): Promise<void> {
  const standIn = standInFor(project, await text(process.stdin), 'json');
  if (existsSync(standIn)) process.stdout.write(await readFile(standIn));
}

/** If the render ran the notebooks, it is done again from their new outputs. */
async function after(): Promise<void> {
  const texts = await Promise.all([...(await notebookFiles()).values()].map((file) => readFile(file, 'utf8')));
  if (texts.every((each) => existsSync(standInFor(project, each, 'json')))) return;
  const { QUARTO_BIN_PATH = '', QUARTO_PROJECT_OUTPUT_FILES = '' } = process.env;
  const formats = new Set(QUARTO_PROJECT_OUTPUT_FILES.split('\n').flatMap((file) => FORMATS[extname(file)] ?? []));
  console.error('The notebooks have new outputs, so the book is rendered again with a new summary.');
  // Of a book with HTML, Quarto takes a list after `--to` for one unknown format.
  for (const to of formats.size > 0 ? [...formats].map((format) => ['--to', format]) : [[]]) {
    const command = ['render', ...to, '--no-execute', '--no-clean'];
    const { status } = spawnSync(join(QUARTO_BIN_PATH, 'quarto'), command, { cwd: project, stdio: 'inherit' });
    if (status !== 0) process.exitCode = status ?? 1;
  }
}

try {
  await (hook === 'before' ? before() : hook === 'after' ? after() : notebook());
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
