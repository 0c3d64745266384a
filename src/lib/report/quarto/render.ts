import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { cp, mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';
import type { TaskOptions } from '../../core/progress.js';
import { notebookText } from '../ipynb.js';
import { packageFile } from '../../core/package-files.js';
import type { Book } from '../book.js';
import { withAltText } from './alt-text.js';
import { writeSummary } from './summary.js';

const CHAPTER_LINES = /(?:^ +- notebooks\/.*\r?\n)+/m;
/** Only `--execute` needs this step. */
const PRE_RENDER_LINE = /^ +pre-render:.*\r?\n/m;
const OUTPUT = '_book';

/** Has Quarto render the book in a copy of taxilab's project, and puts the pages in `folder`. */
export async function renderWithQuarto(
  quarto: string,
  book: Book,
  folder: string,
  { signal }: TaskOptions,
): Promise<void> {
  const project = await mkdtemp(join(tmpdir(), 'taxilab-quarto-'));
  try {
    await copyProject(project, book.notebooks);
    await writeSummary(book, project);
    const settings = { cwd: project, signal, maxBuffer: 2 ** 26 };
    await promisify(execFile)(quarto, ['render', '--to', 'html', '--no-execute'], settings);
    const pages = join(project, 'report', OUTPUT);
    if (!existsSync(join(pages, 'index.html'))) throw new Error('It wrote no index.html.');
    await cp(pages, folder, { recursive: true });
  } finally {
    await rm(project, { recursive: true, force: true });
  }
}

async function copyProject(project: string, notebooks: Book['notebooks']): Promise<void> {
  const filter = (path: string) => basename(path) !== OUTPUT;
  for (const name of ['report', 'index.qmd'])
    await cp(packageFile(name), join(project, name), { recursive: true, filter });
  const chapters = [...notebooks.keys()].map((name) => `    - ${JSON.stringify(`notebooks/${name}.ipynb`)}\n`);
  const settings = (await readFile(packageFile('_quarto.yml'), 'utf8')).replace(PRE_RENDER_LINE, '');
  await writeFile(
    join(project, '_quarto.yml'),
    settings.replace(CHAPTER_LINES, () => chapters.join('')),
  );
  await mkdir(join(project, 'notebooks'));
  for (const [name, notebook] of notebooks) {
    await writeFile(join(project, 'notebooks', `${name}.ipynb`), notebookText(withAltText(notebook)));
  }
}
