// What a Quarto project holds that is made from its notebooks, and so must be made again when they change.
import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { html } from '../../core/html.js';
import type { Book } from '../book.js';
import { textOf } from '../ipynb.js';
import { footnoteOf, noticesHtml, printedFoot } from '../notices.js';
import { describeTrips } from '../overview.js';
import { figuresOnSummary } from '../summary.js';
import { STAND_INS, standInFor } from './stand-ins.js';
import { summaryMarkdown } from './summary.js';
import { settingText } from './text.js';
import { wordStyles } from './word-styles.js';

const FACTS = 'facts.json';

/** What a book has besides its notebooks. */
type Facts = Pick<Book, 'overview' | 'dashboards' | 'planner'>;

/**
 * Writes the summary that `index.qmd` includes, and what every page says of the trips.
 * @param support The project's folder of filters and themes.
 */
export async function writeSummary(book: Book, project: string, support: string): Promise<void> {
  const { overview, dashboards, planner, summary } = book;
  const notices = html`${noticesHtml(overview)}${printedFoot(overview)}`.text;
  const trips = {
    book: { subtitle: settingText(describeTrips(overview)) },
    footnote: settingText(footnoteOf(overview)),
    ...(notices !== '' && { format: { html: { 'include-before-body': { text: notices } } } }),
  };
  const files = new Map<string, string | Uint8Array>([
    ['_summary.md', summaryMarkdown(book, `${support}/summary`)],
    // JSON is YAML too.
    ['_trips.yml', `${JSON.stringify(trips, null, 2)}\n`],
    [FACTS, `${JSON.stringify({ overview, dashboards, planner } satisfies Facts, null, 2)}\n`],
    ['styles.docx', wordStyles(footnoteOf(overview))],
    ...figuresOnSummary(summary).map(({ file, content }) => [file, content] as const),
  ]);
  const folder = join(project, support, 'summary');
  await mkdir(folder, { recursive: true });
  for (const file of await readdir(folder)) if (/^figure-\w+-\d+\.\w+$/.test(file)) await rm(join(folder, file));
  for (const [file, content] of files) await writeFile(join(folder, file), content);
}

export async function readFacts(project: string, support: string): Promise<Facts> {
  return JSON.parse(await readFile(join(project, support, 'summary', FACTS), 'utf8')) as Facts;
}

/** Quarto prefers a chart's SVG, which Word gets only through a program that few have. This keeps each PNG at hand. */
export async function writePictures({ notebooks }: Book, project: string): Promise<void> {
  await mkdir(join(project, STAND_INS), { recursive: true });
  for (const output of [...notebooks.values()].flatMap(({ cells }) => cells.flatMap(({ outputs = [] }) => outputs))) {
    if (!('data' in output)) continue;
    const [svg, png] = [textOf(output.data['image/svg+xml']), textOf(output.data['image/png'])];
    if (svg && png) await writeFile(standInFor(project, svg, 'png'), Buffer.from(png, 'base64'));
  }
}
