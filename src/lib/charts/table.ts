import { escapeMarkdown } from '../core/markdown.js';

/** A table for a reader: every cell is finished text. */
export interface TextTable {
  readonly kind: 'table';
  readonly columns: readonly { label: string; align: 'left' | 'right' }[];
  readonly rows: readonly (readonly string[])[];
}

/** A number as `core/format` writes it, with a short unit at most, or the dash for a missing one. */
const NUMERIC = /^(?:–|[<>≤≥~±]? ?[+−-]?\$?\d[\d,.]*(?:%|×| ?[a-zA-Z/]{1,4})?)$/;

/**
 * Makes a table from rows and, under each heading, how to write its cell. Columns of numbers are set to the right.
 * @example table(months, { Month: (row) => row.month, Trips: (row) => count(row.trips) })
 */
export function table<Row>(rows: readonly Row[], columns: Record<string, (row: Row) => string>): TextTable {
  const cells = rows.map((row) => Object.values(columns).map((write) => write(row)));
  const isNumeric = (column: number) => cells.every((row) => row[column] === '' || NUMERIC.test(row[column]));
  return {
    kind: 'table',
    columns: Object.keys(columns).map((label, at) => ({ label, align: isNumeric(at) ? 'right' : 'left' })),
    rows: cells,
  };
}

/** A pipe table. Pandoc shares out the page's width by the dashes under each heading, so these follow the contents. */
export function tableToMarkdown({ columns, rows }: TextTable): string {
  const line = (cells: readonly string[]) => `| ${cells.join(' | ')} |`;
  const rules = columns.map(({ label, align }, at) => {
    const lengths = [...label.split(' '), ...rows.map((row) => row[at])].map((text) => text.length);
    const dashes = '-'.repeat(Math.min(40, Math.max(3, ...lengths)));
    return align === 'right' ? `${dashes}:` : `:${dashes}`;
  });
  const headings = columns.map(({ label }) => escapeMarkdown(label));
  return [line(headings), line(rules), ...rows.map((row) => line(row.map(escapeMarkdown)))].join('\n');
}
