// An executed notebook, as a reader meets it: prose, numbered figures and tables, findings and code.
import type { Offer } from '../core/finding.js';
import { escapeMarkdown } from '../core/markdown.js';
import { unspanDollars } from './dollars.js';
import { type Bundle, type Cell, type Notebook, type Output, textOf } from './ipynb.js';
import { roleOf } from './roles.js';
import { isAppendix } from './stored-notebooks.js';

interface Numbered {
  /** The anchor: the cell's label, if it has one. */
  id: string;
  /** Such as `2.3` or `A.1`. As in Quarto, only what has a label has a number. */
  number?: string;
  /** Markdown. */
  caption: string;
}

export interface Figure extends Numbered {
  kind: 'figure';
  file: string;
  content: string | Uint8Array;
  alt: string;
  size?: { width: number; height: number };
  /** Whether the cell's tag `summary` puts it on the summary page. */
  tagged: boolean;
}

export interface Conclusion {
  kind: 'finding';
  markdown: string;
  /** A plain conclusion has none. */
  offer?: Offer;
}

export type Block =
  | { kind: 'prose' | 'text' | 'lacking' | 'data'; markdown: string }
  | Conclusion
  | { kind: 'code' | 'printed'; text: string }
  | ({ kind: 'table'; markdown: string } & Numbered)
  | Figure;

export interface Chapter {
  /** The notebook's name without `.ipynb`. */
  name: string;
  /** A letter for an appendix. */
  number: string;
  appendix: boolean;
  /** Markdown. */
  title: string;
  blocks: Block[];
}

const TITLE = /^\s*# +(.+?)(?: +\{#[^}]*\})? *(?:\n|$)/;
/** A chapter's opening question, in bold, gets a paragraph of its own. */
const QUESTION = /^(\s*\*\*[^*]+\?\*\*) /;

export function chapterOf(name: string, number: string, notebook: Notebook): Chapter {
  const chapter: Chapter = { name, number, appendix: isAppendix(notebook), title: '', blocks: [] };
  for (const cell of notebook.cells) {
    let source = textOf(cell.source);
    if (cell.cell_type === 'markdown') {
      const title = chapter.title === '' ? TITLE.exec(source) : null;
      if (title) [chapter.title, source] = [title[1], source.slice(title[0].length).replace(QUESTION, '$1\n\n')];
      chapter.blocks.push({ kind: 'prose', markdown: unspanDollars(source) });
    } else if (cell.cell_type === 'code') {
      if (source.trim() !== '') chapter.blocks.push({ kind: 'code', text: source });
      for (const output of cell.outputs ?? []) chapter.blocks.push(blockOf(output, cell, chapter));
    }
  }
  chapter.title ||= escapeMarkdown(name);
  return chapter;
}

export function conclusionsOf({ blocks }: Chapter): Conclusion[] {
  return blocks.filter((block) => block.kind === 'finding');
}

export function figuresOf({ blocks }: Chapter): Figure[] {
  return blocks.filter((block) => block.kind === 'figure');
}

function blockOf(output: Output, cell: Cell, chapter: Chapter): Block {
  if (output.output_type === 'stream') return { kind: 'printed', text: textOf(output.text) };
  if (output.output_type === 'error') return { kind: 'printed', text: `${output.ename}: ${output.evalue}` };
  const { data } = output;
  if ('image/svg+xml' in data || 'image/png' in data) return figureOf(output, cell, chapter);
  if (!('text/markdown' in data)) {
    const text =
      textOf(data['text/plain']) || `Open the notebook to see this output (${Object.keys(data).join(', ')}).`;
    return { kind: 'printed', text };
  }
  const markdown = unspanDollars(textOf(data['text/markdown']));
  const role = roleOf(output);
  if (role?.role === 'table') return { kind: 'table', markdown, ...numbered('table', cell, chapter) };
  if (role?.role === 'finding') {
    const { headline, interest = 0, figure } = role;
    return { kind: 'finding', markdown, offer: headline === undefined ? undefined : { headline, interest, figure } };
  }
  return { kind: role?.role === 'lacking' || role?.role === 'data' ? role.role : 'text', markdown };
}

function figureOf(bundle: Bundle, cell: Cell, chapter: Chapter): Figure {
  const role = roleOf(bundle);
  const chart = role?.role === 'chart' ? role : undefined;
  const place = numbered('figure', cell, chapter);
  const svg = textOf(bundle.data['image/svg+xml']);
  const { tags, label } = cell.metadata;
  return {
    kind: 'figure',
    ...place,
    file: `figure-${chapter.number}-${figuresOf(chapter).length + 1}.${svg ? 'svg' : 'png'}`,
    content: svg || Buffer.from(textOf(bundle.data['image/png']), 'base64'),
    alt: chart?.alt ?? place.caption,
    size: chart && { width: chart.width, height: chart.height },
    tagged: Array.isArray(tags) && tags.includes('summary') && place.id === label,
  };
}

/** A cell's label and caption go to the first output of their kind. */
function numbered(kind: 'figure' | 'table', { metadata }: Cell, { number, blocks }: Chapter): Numbered {
  const prefix = kind === 'figure' ? 'fig' : 'tbl';
  const earlier = blocks.filter((block): block is Block & Numbered => block.kind === kind);
  const label = textOf(metadata.label);
  if (!new RegExp(`^${prefix}-[\\w-]+$`).test(label) || earlier.some(({ id }) => id === label)) {
    const isFirst = !blocks.slice(blocks.findLastIndex((block) => block.kind === 'code')).some((b) => b.kind === kind);
    return {
      id: `${prefix}-${number}-${earlier.length + 1}`,
      caption: isFirst ? textOf(metadata[`${prefix}-cap`]) : '',
    };
  }
  const place = earlier.filter((block) => block.number !== undefined).length + 1;
  return { id: label, number: `${number}.${place}`, caption: textOf(metadata[`${prefix}-cap`]) };
}
