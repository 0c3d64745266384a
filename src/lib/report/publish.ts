// Puts a run's notebooks, and all that is made from them, into the workspace.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { allOrNothing, replaceOwnedFolder, writeOwnedFile } from '../lake/store/owned-files.js';
import type { Workspace } from '../lake/workspace.js';
import { bookOf } from './book.js';
import { type Cover, rememberCover } from './cover.js';
import { writeDashboards } from './dashboards/write-dashboards.js';
import { type Notebook, notebookText } from './ipynb.js';
import { describeTrips, overviewOf } from './overview.js';
import { writePlanner } from './planner/write-planner.js';
import { type Format, hasProject, keepProject } from './quarto/project.js';
import type { Render } from './renderer.js';
import { keyFiguresOf } from './stored-notebooks.js';

export const FIGURES_FILE = 'results/key-figures.json';
const FIGURES_FORMAT = 1;

/** Outside `report/`, which each run replaces, so that a PDF and a Word file can stand side by side. */
export const reportFile = (format: Format) => (format === 'html' ? 'report/index.html' : `report.${format}`);

export interface Edition {
  format: Format;
  render: Render;
  cover: Cover;
  /** How Quarto is to start a kernel on this run's trips. */
  kernelspec: object;
}

export async function publish(
  workspace: Workspace,
  notebooks: ReadonlyMap<string, Notebook>,
  { format, render, cover, kernelspec }: Edition,
) {
  const { dir, task, synthetic } = workspace;
  const overview = await overviewOf(workspace);
  const writePages = async (folder: string) => {
    const dashboards = await writeDashboards(workspace, folder);
    const book = { ...bookOf(overview, notebooks, dashboards, cover), planner: await writePlanner(workspace, folder) };
    return { book, ...(await render(book, folder, task)) };
  };
  const writeBoth = async (folder: string) => {
    for (const [name, notebook] of notebooks) await writeFile(join(folder, `${name}.ipynb`), notebookText(notebook));
    return replaceOwnedFolder(dir, 'report', writePages, task);
  };
  const keyFigures = Object.fromEntries([...notebooks].map(([name, notebook]) => [name, keyFiguresOf(notebook)]));
  const figures = `${JSON.stringify({ format: FIGURES_FORMAT, keyFigures }, null, 2)}\n`;
  const { book, renderer } = await allOrNothing(dir, task, async () => {
    const rendered = await replaceOwnedFolder(dir, 'notebooks', writeBoth, task);
    if (rendered.printed) await writeOwnedFile(dir, reportFile(format), rendered.printed, task);
    await writeOwnedFile(dir, FIGURES_FILE, figures, task);
    return rendered;
  });
  if (renderer === 'quarto' || (await hasProject(dir))) await keepProject(workspace, book, format, kernelspec);
  await rememberCover(dir, cover);

  const data = describeTrips(overview) + (overview.selection === undefined ? '' : `, ${overview.selection}`);
  return { report: join(dir, reportFile(format)), renderer, data, synthetic, keyFigures };
}
