import { bullets, joinMarkdown, type Markdown } from '../../core/markdown.js';
import type { Service } from '../../tlc/services.js';

/** A service before the word "trips". */
export const KINDS: Record<Service, string> = { yellow: 'yellow', green: 'green', fhvhv: 'for-hire' };

/** One sentence, or a list of one for each service. */
export function sentences(parts: readonly Markdown[]): Markdown {
  return parts.length > 1 ? bullets(parts) : joinMarkdown(parts);
}

/** `a`, or `a; b; c` */
export function clauses(parts: readonly Markdown[]): Markdown {
  return joinMarkdown(parts, '; ');
}
