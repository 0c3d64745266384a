import { listOf } from '../../core/format.js';
import { type Html, html } from '../../core/html.js';
import type { Book } from '../book.js';
import type { Reference } from '../references.js';
import { layout, REFERENCES_PAGE } from './layout.js';
import { PageMarkdown } from './markdown.js';

export function referencesPage(book: Book, references: readonly Reference[]): Html {
  const content = html`<h1>References</h1>
    <p class="standfirst">The papers that define the methods in this report.</p>
    <ul class="references">${references.map(entry)}</ul>`;
  return layout(book, new PageMarkdown(book.chapters), REFERENCES_PAGE, content);
}

function entry({ key, authors, year, title, source }: Reference): Html {
  const names = listOf(authors.map((name) => name.split(', ')[0])).replace(' and others', ' et al.');
  const stop = /[?!]$/.test(title) ? '' : '.';
  return html`<li id="${key}"><b>${names} (${year}).</b> ${title}${stop} <i>${source}.</i></li>`;
}
