import { tableToMarkdown } from '../../charts/table.js';
import { type Html, html } from '../../core/html.js';
import type { DashboardLink } from '../dashboards/write-dashboards.js';
import { describeTrips } from '../overview.js';
import { type Book, BOOK_TITLE } from '../book.js';
import { type Chapter, figuresOf, findingsOf } from '../chapter.js';
import { servicesTable } from '../headlines.js';
import { figureHtml } from './chapter-page.js';
import { layout, SUMMARY_PAGE } from './layout.js';
import { linkTo, PageMarkdown } from './markdown.js';

export function summaryPage(book: Book): Html {
  const markdown = new PageMarkdown(book.chapters);
  const services = servicesTable(book.overview);
  const content = html`<p class="kicker">Summary</p>
    <h1>${BOOK_TITLE}</h1>
    <p class="standfirst">What was found in ${describeTrips(book.overview)}.</p>
    <ul class="headlines">
      ${book.headlines.map(({ value, label }) => html`<li><b>${value}</b> ${label}</li>`)}
    </ul>
    ${services && markdown.block(tableToMarkdown(services))}
    ${book.chapters.map((chapter) => chapterSummary(chapter, markdown))} ${dashboardCards(book)}`;
  return layout(book, markdown, SUMMARY_PAGE, content);
}

function chapterSummary(chapter: Chapter, markdown: PageMarkdown): Html {
  const findings = findingsOf(chapter).map((finding) => html`<li>${markdown.block(finding)}</li>`);
  const lacking = chapter.blocks.flatMap((block) => (block.kind === 'lacking' ? [block.markdown] : [])).at(0);
  const figures = figuresOf(chapter).filter(({ lead }) => lead);
  return html`<section class="digest">
    <h2><a href="${linkTo(chapter)}"><span>${chapter.number}</span>${markdown.inline(chapter.title)}</a></h2>
    ${findings.length > 0 ? html`<ul>${findings}</ul>` : html`<div class="lacking">${markdown.block(lacking ?? '')}</div>`}
    ${figures.map((figure) => {
      const link = html`<a href="${linkTo(chapter, figure.id)}"><b>Figure ${figure.number}</b></a>`;
      return figureHtml(figure, html`${link} ${markdown.inline(figure.caption)}`);
    })}
  </section>`;
}

function dashboardCards({ dashboards }: Book): Html | false {
  const card = ({ href, title, about }: DashboardLink) => html`<li><a href="${href}"><b>${title}</b> ${about}</a></li>`;
  return (
    dashboards.length > 0 &&
    html`<section class="explore">
      <h2>Explore the dashboards</h2>
      <ul class="cards">${dashboards.map(card)}</ul>
    </section>`
  );
}
