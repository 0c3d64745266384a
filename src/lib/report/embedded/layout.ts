// What every page has around its content: contents, the notices about the trips, the way on, and the credit.
import { type Html, html } from '../../core/html.js';
import { noticesHtml, printedFoot } from '../notices.js';
import { CREDIT, describeTrips } from '../overview.js';
import type { Book } from '../book.js';
import { linkTo, type PageMarkdown } from './markdown.js';

export const SUMMARY_PAGE = 'index.html';
export const REFERENCES_PAGE = 'references.html';
export const STYLESHEET = 'report.css';

interface Entry {
  href: string;
  title: string;
  number?: string;
}

/** @param href The page's own address. Render `content` first, so that `markdown` knows its sections. */
export function layout(book: Book, markdown: PageMarkdown, href: string, content: Html): Html {
  const entries = (appendix: boolean) =>
    book.chapters
      .filter((each) => each.appendix === appendix)
      .map((each) => ({ href: linkTo(each), title: markdown.plain(each.title), number: each.number }));
  const pages: Entry[] = [
    { href: SUMMARY_PAGE, title: 'Summary' },
    ...entries(false),
    { href: REFERENCES_PAGE, title: 'References' },
    ...entries(true),
  ];
  const place = pages.findIndex((page) => page.href === href);
  const { synthetic } = book.overview;
  const links = contents(book, markdown, pages, href);
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${pages[place].title} · ${book.title}${synthetic ? ' (synthetic)' : ''}</title>
        <link rel="icon" href="data:," />
        <link rel="stylesheet" href="${STYLESHEET}" />
        ${printedFoot(book.overview)}
      </head>
      <body>
        <a class="skip" href="#content">Skip to the content</a>
        <header class="side">
          <a class="brand" href="${SUMMARY_PAGE}">${book.title}</a>
          <nav class="wide-only" aria-label="Contents">${links}</nav>
          <details class="narrow-only">
            <summary>Contents</summary>
            <nav aria-label="Contents">${links}</nav>
          </details>
        </header>
        <div class="page">
          <main id="content">
            ${noticesHtml(book.overview)} ${content}
          </main>
          <nav class="turn" aria-label="Previous and next">
            ${place > 0 && turn('prev', 'Previous', pages[place - 1])}
            ${place < pages.length - 1 && turn('next', 'Next', pages[place + 1])}
          </nav>
          <footer>
            Computed by taxilab from ${describeTrips(book.overview)}. ${!synthetic && markdown.inline(CREDIT.text)}
          </footer>
        </div>
      </body>
    </html>`;
}

function contents({ dashboards, planner }: Book, { sections }: PageMarkdown, pages: Entry[], current: string): Html {
  const within = sections.map(({ id, title }) => html`<li><a href="#${id}">${title}</a></li>`);
  const item = ({ href, title, number }: Entry) =>
    html`<li>
      <a href="${href}" aria-current="${href === current ? 'page' : 'false'}"><span>${number}</span>${title}</a>
      ${href === current && within.length > 0 && html`<ul class="sections">${within}</ul>`}
    </li>`;
  return html`<ul>${pages.map(item)}</ul>
    ${planner && html`<p class="group">For riders</p><ul>${item(planner)}</ul>`}
    ${dashboards.length > 0 && html`<p class="group">Dashboards</p><ul>${dashboards.map(item)}</ul>`}`;
}

function turn(relation: string, word: string, { href, title }: Entry): Html {
  return html`<a rel="${relation}" href="${href}"><small>${word}</small>${title}</a>`;
}
