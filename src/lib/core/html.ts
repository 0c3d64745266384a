/** HTML that is safe to put in a page: whatever came from data has been escaped. */
export interface Html {
  readonly kind: 'html';
  readonly text: string;
}

type Part = string | number | Html | readonly Html[] | undefined | false;

function written(part: Part): string {
  if (part === undefined || part === false) return '';
  if (typeof part === 'object') return 'kind' in part ? part.text : part.map(written).join('\n');
  return String(part).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template whose values are text, unless they are `Html` or lists of it. `undefined` and `false` are left out. */
export function html(literals: TemplateStringsArray, ...parts: Part[]): Html {
  return trusted(literals.map((literal, at) => literal + written(parts.at(at))).join(''));
}

/** Marks the output of a library that does its own escaping. */
export function trusted(text: string): Html {
  return { kind: 'html', text };
}
