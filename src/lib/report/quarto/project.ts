// A Quarto project for one run: taxilab's own, with that run's title, chapters and summary.
import { cp, mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../core/errors.js';
import { writeFileWhole } from '../../core/files.js';
import { packageFile } from '../../core/package-files.js';
import { warn } from '../../core/progress.js';
import { filesIn, inScratch, ownedFilesIn, placeFiles } from '../../lake/store/owned-files.js';
import type { Workspace } from '../../lake/workspace.js';
import type { Book } from '../book.js';
import type { DashboardLink } from '../dashboards/write-dashboards.js';
import { writeSummary } from './derived.js';
import { settingText } from './text.js';

export type Format = 'html' | 'pdf' | 'docx';

/** Quarto's names. Typst makes the PDF, with no LaTeX. */
export const QUARTO_FORMATS: Record<Format, string> = { html: 'html', pdf: 'typst', docx: 'docx' };

/** What `report/` is in taxilab's own project. In a workspace, that name is taken by the pages. */
export const SUPPORT = 'quarto';

const COPIED = [
  'cell-outputs.lua',
  'print.lua',
  'references.bib',
  'references.qmd',
  'theme.scss',
  'typst-show.typ',
  'word-tables.lua',
];
const HOOK_LINES = /^.*hooks\.mjs.*\n/gm;

async function template(...path: string[]): Promise<string> {
  const text = await readFile(packageFile(...path), 'utf8');
  return text.replaceAll('\r\n', '\n').replaceAll('report/', `${SUPPORT}/`);
}

/** Writes all but the notebooks, and the files that only a project with hooks needs. */
export async function writeProject(
  book: Book,
  project: string,
  { hooks = false, format = 'html' }: { hooks?: boolean; format?: Format } = {},
): Promise<void> {
  await mkdir(join(project, SUPPORT), { recursive: true });
  for (const file of COPIED) await cp(packageFile('report', file), join(project, SUPPORT, file));
  await writeFile(join(project, 'index.qmd'), await template('index.qmd'));
  await writeSummary(book, project, SUPPORT);

  const scalar = (text: string) => JSON.stringify(settingText(text));
  const list = (appendices: boolean) =>
    book.chapters
      .filter(({ appendix }) => appendix === appendices)
      .map(({ name }) => `    - ${JSON.stringify(`notebooks/${name}.ipynb`)}\n`)
      .join('');
  const settings = (await template('_quarto.yml'))
    .replace(HOOK_LINES, (line) => (hooks ? line : ''))
    .replace(/^ {2}appendices:\n(?: +- .*\n)+/m, (): string => list(true) && `  appendices:\n${list(true)}`)
    .replace(/(?<=- index\.qmd\n)(?: +- notebooks\/.*\n)+/, () => list(false))
    .replace(/(?<=^ {2}title: ).*/m, () => scalar(book.title))
    .replace(/(?<=^ {2}author: ).*/m, (usual) =>
      book.authors.length > 0 ? `[${book.authors.map(scalar).join(', ')}]` : usual,
    );
  await writeFile(
    join(project, '_quarto.yml'),
    format === 'html' ? settings : `${settings}  ${QUARTO_FORMATS[format]}: default\n`,
  );
}

export async function hasProject(dir: string): Promise<boolean> {
  return (await ownedFilesIn(dir, SUPPORT)).length > 0;
}

/**
 * Makes the workspace itself a Quarto project, over its executed notebooks.
 * @param kernelspec How `--execute` starts a kernel on this run's trips.
 */
export async function keepProject(
  { dir, task }: Pick<Workspace, 'dir' | 'task'>,
  book: Book,
  format: Format,
  kernelspec: object,
): Promise<void> {
  const inReport = (link: DashboardLink) => ({ ...link, href: `../../report/${link.href}` });
  const links = { dashboards: book.dashboards.map(inReport), planner: book.planner && inReport(book.planner) };
  const library = JSON.stringify(new URL('hooks.js', import.meta.url).href);
  const hooks = (await readFile(packageFile('report', 'hooks.mjs'), 'utf8')).replace(
    /'\.\.\/dist\/.*?'/,
    () => library,
  );
  await inScratch(dir, async (project) => {
    await writeProject({ ...book, ...links }, project, { hooks: true, format });
    await writeFile(join(project, '_environment'), await template('_environment'));
    await writeFile(join(project, SUPPORT, 'hooks.mjs'), hooks);
    await writeFileWhole(
      join(project, SUPPORT, 'jupyter/kernels/taxilab/kernel.json'),
      `${JSON.stringify(kernelspec, null, 2)}\n`,
    );
    const sources = new Map((await filesIn(project)).map((file) => [file, join(project, file)]));
    const outdated = (await ownedFilesIn(dir, SUPPORT)).filter((file) => !sources.has(file));
    await placeFiles(dir, sources, outdated, task);
  }).catch((error: unknown) => {
    // The report itself is done, and the folder may well be a Quarto project of the user's.
    if (!(error instanceof InputError)) throw error;
    warn(task, `The Quarto project was not kept. ${error.message}`);
  });
}
