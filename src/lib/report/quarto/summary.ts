// The summary page as Quarto's Markdown.
import { tableToMarkdown } from '../../charts/table.js';
import { escapeMarkdown, md } from '../../core/markdown.js';
import type { Book } from '../book.js';
import type { Chapter, Figure } from '../chapter.js';
import { DASHBOARDS } from '../dashboards/views.js';
import type { DashboardLink } from '../dashboards/write-dashboards.js';
import { servicesTable } from '../headlines.js';
import { noticesOf } from '../notices.js';
import { CREDIT } from '../overview.js';
import type { Digest, Lead } from '../summary.js';
import { attributeText } from './text.js';

const onScreen = (text: string) => `::: {.content-visible when-format="html"}\n${text}\n:::`;
const onPaper = (text: string) => `::: {.content-hidden when-format="html"}\n${text}\n:::`;
const heading = (level: number, text: string) => `${'#'.repeat(level)} ${text} {.unnumbered}`;
const fileOf = ({ name }: Chapter) => `notebooks/${encodeURIComponent(name)}.ipynb`;

/** @param folder Where its figures are, from the project's root. */
export function summaryMarkdown(book: Book, folder: string): string {
  const { overview, headlines, summary } = book;
  const services = servicesTable(overview);
  const tiles = headlines.map(({ value, label }) => md`- **${value}** ${label}`.text);
  const parts = [
    ...noticesOf(overview).map(({ label, text }) => onPaper(md`**${label}** ${text}`.text)),
    `::: {.headlines}\n${tiles.join('\n')}\n:::`,
    book.planner && onScreen(linkMarkdown(book.planner)),
    services && tableToMarkdown(services),
    !overview.synthetic && CREDIT.text,
    ...summary.opening.flatMap((lead) => leadParts(lead, folder)),
    heading(2, summary.rest),
    ...summary.digests.flatMap((digest) => digestParts(digest, folder)),
    onScreen(`${heading(2, 'Explore the dashboards')}\n\n${dashboardList(book)}`),
  ];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}

function leadParts({ chapter, headline, markdown, figure }: Lead, folder: string): string[] {
  const source = onScreen(`[From “${chapter.title}”](${fileOf(chapter)})`);
  return [heading(2, escapeMarkdown(headline)), markdown, figure ? figureMarkdown(figure, folder) : source];
}

function digestParts({ chapter, line = '', more, figures }: Digest, folder: string): string[] {
  const title = `**[${chapter.appendix ? 'Appendix: ' : ''}${chapter.title}](${fileOf(chapter)})**`;
  const folded = `<details><summary>${more.length} more</summary>\n\n${more.join('\n\n')}\n\n</details>`;
  return [
    line === '' ? onScreen(title) : `${title}\\\n${line}`,
    more.length > 0 ? onScreen(folded) : '',
    ...figures.map((figure) => figureMarkdown(figure, folder)),
  ];
}

/** With a caption of its own, the image would be numbered a second time. */
function figureMarkdown({ file, alt, id, caption }: Figure, folder: string): string {
  const image = `![](${folder}/${file}){fig-alt='${attributeText(alt)}'}`;
  return `::: {.summary-figure}\n${image}\n\n[@${id}]. ${caption}\n:::`;
}

function linkMarkdown({ title, about, href }: DashboardLink): string {
  return `[${escapeMarkdown(title)}](${href}): ${escapeMarkdown(about)}`;
}

function dashboardList({ dashboards }: Book): string {
  if (dashboards.length > 0) return dashboards.map((link) => `- ${linkMarkdown(link)}`).join('\n');
  const items = DASHBOARDS.map(({ title, about }) => md`- **${title}**: ${about}`.text);
  return `\`taxilab report\` also writes these, to \`report/dashboards/\` in the workspace:\n\n${items.join('\n')}`;
}
