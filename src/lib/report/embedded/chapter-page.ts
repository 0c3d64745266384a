import highlighter from 'highlight.js/lib/core';
import typescript from 'highlight.js/lib/languages/typescript';
import { type Html, html, trusted } from '../../core/html.js';
import type { Book } from '../book.js';
import type { Block, Chapter, Figure } from '../chapter.js';
import { layout } from './layout.js';
import { linkTo, PageMarkdown } from './markdown.js';

export const FIGURES_FOLDER = 'figures';

const code = highlighter.newInstance();
code.registerLanguage('typescript', typescript);

export function chapterPage(book: Book, chapter: Chapter): Html {
  const markdown = new PageMarkdown(book.chapters);
  const content = html`<p class="kicker">${chapter.appendix ? 'Appendix' : 'Chapter'} ${chapter.number}</p>
    <h1>${markdown.inline(chapter.title)}</h1>
    ${joinCode(chapter.blocks).map((block) => blockHtml(block, markdown))}`;
  return layout(book, markdown, linkTo(chapter), content);
}

/** Cells with nothing between them share one fold. */
function joinCode(blocks: readonly Block[]): Block[] {
  const joined: Block[] = [];
  for (const block of blocks) {
    const last = joined.at(-1);
    if (block.kind === 'code' && last?.kind === 'code') last.text += `\n\n${block.text}`;
    else joined.push({ ...block });
  }
  return joined;
}

function blockHtml(block: Block, markdown: PageMarkdown): Html {
  switch (block.kind) {
    case 'code': {
      const coloured = trusted(code.highlight(block.text, { language: 'typescript' }).value);
      return html`<details class="code"><summary>Code</summary><pre tabindex="0"><code>${coloured}</code></pre></details>`;
    }
    case 'printed':
      return html`<pre class="printed" tabindex="0">${block.text}</pre>`;
    case 'figure':
      return figureHtml(block, captionHtml('Figure', block, markdown));
    case 'table':
      return html`<figure class="table" id="${block.id}">
        ${captionHtml('Table', block, markdown)}
        ${markdown.block(block.markdown)}
      </figure>`;
    default:
      return html`<div class="${block.kind}">${markdown.block(block.markdown)}</div>`;
  }
}

function captionHtml(word: string, { number, caption }: Pick<Figure, 'number' | 'caption'>, markdown: PageMarkdown) {
  if (number === undefined && caption === '') return false;
  return html`<figcaption>${number !== undefined && html`<b>${word} ${number}</b>`} ${markdown.inline(caption)}</figcaption>`;
}

/** As an image file, an SVG runs no script and fetches nothing, and a tap opens it at full size. */
export function figureHtml({ id, file, alt, size }: Figure, caption: Html | false): Html {
  const source = `${FIGURES_FOLDER}/${file}`;
  const dimensions = size && html`width="${size.width}" height="${size.height}"`;
  return html`<figure class="chart" id="${id}">
    <a href="${source}"><img src="${source}" alt="${alt}" ${dimensions} /></a>
    ${caption}
  </figure>`;
}
