import { byService } from '../../trips/groups.js';
import { FEWEST_TRIPS } from './questions/earnings.js';
import type { TextTable } from '../../charts/table.js';
import { table } from '../../charts/table.js';
import { bullets, joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import { SERVICE_NAMES, type Service } from '../../tlc/services.js';

/** For use within a sentence: "green cab trips". */
export const SERVICE_WORDS: Record<Service, string> = { yellow: 'yellow cab', green: 'green cab', fhvhv: 'for-hire' };

/** Qualifies a superlative that was taken over the groups with enough trips, if that isn't all of them. */
export function thinAside(groups: string, filled: readonly unknown[], all: readonly unknown[]): string {
  return filled.length < all.length ? ` (${groups} with under ${FEWEST_TRIPS} trips aside)` : '';
}

/** What `say` has to say of each service: a paragraph if there is one service, and otherwise a list. */
export function ofEachService<Row extends { service: Service }>(
  rows: readonly Row[],
  say: (own: Row[]) => Markdown | false | undefined,
): Markdown {
  const lines = byService(rows).flatMap((own) => {
    const line = say(own);
    return line ? [md`${SERVICE_NAMES[own[0].service]}: ${line}`] : [];
  });
  return lines.length > 1 ? bullets(lines) : joinMarkdown(lines);
}

/** A table whose first column names the service. */
export function serviceTable<Row extends { service: Service }>(
  rows: readonly Row[],
  columns: Record<string, (row: Row) => string>,
): TextTable {
  return table(rows, { Service: (row) => SERVICE_NAMES[row.service], ...columns });
}
