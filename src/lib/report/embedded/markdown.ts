import MarkdownIt from 'markdown-it';
import { type Html, trusted } from '../../core/html.js';
import type { Chapter } from '../chapter.js';

export interface Section {
  id: string;
  title: Html;
}

export function pageOf({ name }: Pick<Chapter, 'name'>): string {
  return `${name === 'index' || name === 'references' ? `${name}-chapter` : name}.html`;
}

export function linkTo(chapter: Pick<Chapter, 'name'>, anchor?: string): string {
  return encodeURIComponent(pageOf(chapter)) + (anchor === undefined ? '' : `#${anchor}`);
}

/** Renders one page's Markdown. HTML in it stays text, and nothing in it is fetched. */
export class PageMarkdown {
  /** The page's second-level headings so far. */
  readonly sections: Section[] = [];
  private readonly parser = new MarkdownIt({ html: false, typographer: false });
  private readonly ids = new Set<string>();

  /** @param chapters What links to notebooks, and Quarto's `@fig-…` and `@tbl-…`, may point to. */
  constructor(chapters: readonly Chapter[]) {
    const { rules } = this.parser.renderer;
    rules.table_open = () => '<div class="scroll" tabindex="0"><table>';
    rules.table_close = () => '</table></div>';
    this.parser.disable('image');
    this.linkNotebooks(chapters);
    this.linkLabels(chapters);
  }

  block(markdown: string): Html {
    const tokens = this.parser.parse(markdown, {});
    for (const [at, token] of tokens.entries()) {
      // A date or a range would otherwise break at its dash.
      if (token.type === 'td_open' && /^[\d:–-]+$/.test(tokens[at + 1].content)) token.attrSet('class', 'whole');
      if (token.type !== 'heading_open') continue;
      const { content } = tokens[at + 1];
      const id = this.anchorOf(content);
      token.attrSet('id', id);
      if (token.tag === 'h2') this.sections.push({ id, title: this.inline(content) });
    }
    return trusted(this.parser.renderer.render(tokens, this.parser.options, {}));
  }

  inline(markdown: string): Html {
    return trusted(this.parser.renderInline(markdown));
  }

  /** The words alone, for a window's title. */
  plain(markdown: string): string {
    const [{ children }] = this.parser.parseInline(markdown, {});
    return (children ?? []).map(({ content }) => content).join('');
  }

  private anchorOf(heading: string): string {
    const slug = (heading.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['section']).join('-');
    let id = slug;
    for (let copy = 2; this.ids.has(id); copy++) id = `${slug}-${copy}`;
    this.ids.add(id);
    return id;
  }

  private linkNotebooks(chapters: readonly Chapter[]): void {
    const normalise = this.parser.normalizeLink.bind(this.parser);
    this.parser.normalizeLink = (address) => {
      const [file, anchor] = address.replace(/^\.\//, '').split('#');
      const chapter = chapters.find(({ name }) => file === `${name}.ipynb`);
      return chapter ? linkTo(chapter, anchor) : normalise(address);
    };
  }

  private linkLabels(chapters: readonly Chapter[]): void {
    const targets = new Map<string, { href: string; text: string }>();
    for (const chapter of chapters) {
      for (const block of chapter.blocks) {
        if ((block.kind !== 'figure' && block.kind !== 'table') || block.number === undefined) continue;
        const text = `${block.kind === 'figure' ? 'Figure' : 'Table'}\u00a0${block.number}`;
        targets.set(`@${block.id}`, { href: linkTo(chapter, block.id), text });
      }
    }
    this.parser.inline.ruler.push('label', (state, silent) => {
      const [mention = ''] = /^@[\w-]*\w/.exec(state.src.slice(state.pos)) ?? [];
      const target = targets.get(mention);
      if (!target) return false;
      if (!silent) {
        state.push('link_open', 'a', 1).attrSet('href', target.href);
        state.push('text', '', 0).content = target.text;
        state.push('link_close', 'a', -1);
      }
      state.pos += mention.length;
      return true;
    });
  }
}
