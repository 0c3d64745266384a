import { figure, isYearLike } from './format.js';

/** Markdown that is safe to render: whatever came from data has been escaped. */
export interface Markdown {
  readonly kind: 'markdown';
  readonly text: string;
}

/**
 * Makes any text read as itself in CommonMark, Pandoc and Jupyter, on one line. Dollars are escaped because a pair of
 * them would be mathematics, and `@` because it would be a citation.
 */
export function escapeMarkdown(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .replace(/[\\`*_[\]{}|$@~^#]/g, '\\$&')
    .replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/:(?=\/\/|::)/g, '\\:');
}

/** Markdown for a terminal: its escapes undone, and its marks of emphasis and code dropped. */
export function plainText({ text }: Markdown): string {
  return text.replace(
    /\\([^\w\s]|_)|&#(\d+);|`([^`]*)`|\*+(?=\S)|(?<=\S)\*+/g,
    (_all, escaped?: string, code?: string, quoted?: string) =>
      escaped ?? quoted ?? (code === undefined ? '' : String.fromCharCode(Number(code))),
  );
}

function written(value: string | number | Markdown | null): string {
  if (typeof value === 'number' || value == null) return value && isYearLike(value) ? String(value) : figure(value);
  if (typeof value === 'object') return value.text;
  // A caller without types may give a boolean or a BigInt.
  return escapeMarkdown([value].join(''));
}

/**
 * A template whose literal parts are Markdown and whose values are text, unless they are `Markdown` themselves.
 * Numbers are formatted, as `787,060` and `3.14`, but a likely year has no comma. Give a code as a string.
 */
export function md(literals: TemplateStringsArray, ...values: (string | number | Markdown | null)[]): Markdown {
  const texts = values.map(written);
  const parts = literals.map((literal, at) => literal.replaceAll('$', '\\$') + (texts.at(at) ?? ''));
  return { kind: 'markdown', text: parts.join('') };
}

/** Joins sentences, or with `'\n\n'` paragraphs. Parts that are `undefined` or `false` are left out. */
export function joinMarkdown(parts: readonly (Markdown | undefined | false)[], separator = ' '): Markdown {
  return { kind: 'markdown', text: parts.flatMap((part) => (part ? [part.text] : [])).join(separator) };
}

/** A bulleted list. */
export function bullets(items: readonly (Markdown | undefined | false)[]): Markdown {
  return joinMarkdown(
    items.map((item) => item && md`- ${item}`),
    '\n',
  );
}
