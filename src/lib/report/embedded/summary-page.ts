import { tableToMarkdown } from '../../charts/table.js';
import { listOf } from '../../core/format.js';
import { type Html, html } from '../../core/html.js';
import type { Book } from '../book.js';
import type { Chapter, Figure } from '../chapter.js';
import type { DashboardLink } from '../dashboards/write-dashboards.js';
import { servicesTable } from '../headlines.js';
import { describeTrips } from '../overview.js';
import type { Digest, Lead } from '../summary.js';
import { figureHtml } from './chapter-page.js';
import { layout, SUMMARY_PAGE } from './layout.js';
import { linkTo, PageMarkdown } from './markdown.js';

export function summaryPage(book: Book): Html {
  const markdown = new PageMarkdown(book.chapters);
  const services = servicesTable(book.overview);
  const { opening, rest, digests } = book.summary;
  const content = html`<p class="kicker">Summary</p>
    <h1>${book.title}</h1>
    ${book.authors.length > 0 && html`<p class="authors">${listOf(book.authors)}</p>`}
    <p class="standfirst">What was found in ${describeTrips(book.overview)}.</p>
    <ul class="headlines">
      ${book.headlines.map(({ value, label }) => html`<li><b>${value}</b> ${label}</li>`)}
    </ul>
    ${book.planner && html`<ul class="cards">${card(book.planner)}</ul>`}
    ${services && markdown.block(tableToMarkdown(services))} ${opening.map((lead) => leadHtml(lead, markdown))}
    <h2>${rest}</h2>
    ${digests.map((digest) => digestHtml(digest, markdown))} ${dashboardCards(book)}`;
  return layout(book, markdown, SUMMARY_PAGE, content);
}

function leadHtml({ chapter, headline, markdown: text, figure }: Lead, markdown: PageMarkdown): Html {
  const source = html`<p class="source"><a href="${linkTo(chapter)}">From chapter ${chapter.number}</a></p>`;
  return html`<section class="lead">
    <h2>${headline}</h2>
    ${markdown.block(text)} ${figure ? linkedFigure(chapter, figure, markdown) : source}
  </section>`;
}

function digestHtml({ chapter, line, more, figures }: Digest, markdown: PageMarkdown): Html {
  const others = more.map((each) => markdown.block(each));
  return html`<section class="digest">
    <h3><a href="${linkTo(chapter)}"><span>${chapter.number}</span>${markdown.inline(chapter.title)}</a></h3>
    ${line !== undefined && markdown.block(line)}
    ${others.length > 0 && html`<details><summary>${others.length} more</summary>${others}</details>`}
    ${figures.map((figure) => linkedFigure(chapter, figure, markdown))}
  </section>`;
}

function linkedFigure(chapter: Chapter, figure: Figure, markdown: PageMarkdown): Html {
  const link = html`<a href="${linkTo(chapter, figure.id)}"><b>Figure ${figure.number}</b></a>`;
  return figureHtml(figure, html`<figcaption>${link} ${markdown.inline(figure.caption)}</figcaption>`);
}

const card = ({ href, title, about }: DashboardLink) => html`<li><a href="${href}"><b>${title}</b> ${about}</a></li>`;

function dashboardCards({ dashboards }: Book): Html | false {
  return (
    dashboards.length > 0 &&
    html`<section class="explore">
      <h2>Explore the dashboards</h2>
      <ul class="cards">${dashboards.map(card)}</ul>
    </section>`
  );
}
