// JupyterLab looks for mathematics after it has rendered Markdown, so it takes even `\$3 and \$4` for a formula. It
// doesn't look across elements, and Quarto and GitHub pass over a bare span.

const SPANNED = '<span>\\$</span>';

/** Puts each dollar in a span, in those paragraphs and table cells that have two. */
export function spanDollars(markdown: string): string {
  return markdown.replace(/(?:(?!\n\n| \| ).)+/gs, (part) =>
    part.indexOf('$') === part.lastIndexOf('$')
      ? part
      : part.replace(/\\./g, (pair) => (pair === '\\$' ? SPANNED : pair)),
  );
}

export function unspanDollars(markdown: string): string {
  return markdown.replaceAll(SPANNED, () => '\\$');
}
