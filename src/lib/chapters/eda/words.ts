import { bullets, joinMarkdown, type Markdown } from '../../core/markdown.js';
import { SERVICE_KINDS, type Service } from '../../tlc/services.js';

/** ` among green trips`, or nothing if the rows are all of one service. */
export function among(service: Service, rows: readonly { service: Service }[]): string {
  return rows.every((row) => row.service === service) ? '' : ` among ${SERVICE_KINDS[service]} trips`;
}

export const placeName = (borough: string) => (borough === 'Bronx' ? 'the Bronx' : borough);

/** One sentence, or a list of one for each service. */
export function sentences(parts: readonly Markdown[]): Markdown {
  return parts.length > 1 ? bullets(parts) : joinMarkdown(parts);
}

/** `a`, or `a; b; c` */
export function clauses(parts: readonly Markdown[]): Markdown {
  return joinMarkdown(parts, '; ');
}
