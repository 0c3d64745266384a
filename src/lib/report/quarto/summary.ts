import { mkdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { tableToMarkdown } from '../../charts/table.js';
import { escapeMarkdown, md } from '../../core/markdown.js';
import { CREDIT, describeTrips, SYNTHETIC_NOTICE } from '../overview.js';
import type { Book } from '../book.js';
import { type Chapter, figuresOf, findingsOf } from '../chapter.js';
import { servicesTable } from '../headlines.js';
import { attributeText } from './alt-text.js';

/** Where `index.qmd` finds the summary and its charts, from the project's root. */
const FOLDER = 'report/summary';

/** Writes the summary that `index.qmd` includes, into a Quarto project. */
export async function writeSummary(book: Book, project: string): Promise<void> {
  const folder = join(project, FOLDER);
  await rm(folder, { recursive: true, force: true });
  await mkdir(folder, { recursive: true });
  await writeFile(join(folder, '_summary.md'), `${summaryMarkdown(book)}\n`);
  for (const { lead, file, content } of book.chapters.flatMap(figuresOf)) {
    if (lead) await writeFile(join(folder, file), content);
  }
}

function summaryMarkdown({ overview, headlines, chapters, dashboards }: Book): string {
  const services = servicesTable(overview);
  const tiles = headlines.map(({ value, label }) => md`- **${value}** ${label}`.text);
  const links = dashboards.map(
    ({ title, about, href }) => `- [${escapeMarkdown(title)}](${href}): ${escapeMarkdown(about)}`,
  );
  const parts = [
    overview.synthetic && `::: {.callout-warning appearance="simple"}\n${SYNTHETIC_NOTICE.text}\n:::`,
    md`What was found in ${describeTrips(overview)}.`.text,
    `::: {.headlines}\n${tiles.join('\n')}\n:::`,
    services && tableToMarkdown(services),
    ...chapters.flatMap(chapterSummary),
    links.length > 0 && `## Explore the dashboards {.unnumbered}\n\n${links.join('\n')}`,
    !overview.synthetic && CREDIT.text,
  ];
  return parts.filter(Boolean).join('\n\n');
}

function chapterSummary(chapter: Chapter): string[] {
  const findings = findingsOf(chapter).map((finding) => `- ${finding.replace(/\n(?=.)/g, '\n  ')}`);
  const figures = figuresOf(chapter).filter(({ lead }) => lead);
  return [
    `## ${chapter.title} {.unnumbered}`,
    findings.join('\n'),
    ...figures.map(({ file, alt, id, caption }) => {
      return `![@${id}. ${caption}](${FOLDER}/${file}){fig-alt='${attributeText(alt)}'}`;
    }),
    `[Read the chapter](notebooks/${encodeURIComponent(chapter.name)}.ipynb)`,
  ];
}
