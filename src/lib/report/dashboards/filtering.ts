import type { Filter, Sheets } from '../../charts/dashboard/dashboard.js';

/** The chosen value of each filter that has one, by field. */
export type Selection = ReadonlyMap<string, string>;

/** The rows that agree with every choice but that of `ignored`. A choice leaves sheets without its field whole. */
export function narrow<Own extends Sheets>(sheets: Own, selection: Selection, ignored?: string): Own {
  const narrowed = Object.entries(sheets).map(([name, rows]) => {
    const choices = [...selection].filter(([field]) => field !== ignored && field in (rows.at(0) ?? {}));
    return [name, rows.filter((row) => choices.every(([field, value]) => String(row[field]) === value))];
  });
  return Object.fromEntries(narrowed) as Own;
}

/** The values that a filter can take beside the other choices. */
export function optionsOf(sheets: Sheets, selection: Selection, { field, order }: Filter): string[] {
  const withField = Object.entries(sheets).filter(([, rows]) => field in (rows.at(0) ?? {}));
  const found = new Set<string>();
  for (const rows of Object.values(narrow(Object.fromEntries(withField), selection, field))) {
    for (const row of rows) found.add(String(row[field]));
  }
  if (order === 'sorted') return [...found].sort(new Intl.Collator('en', { numeric: true }).compare);
  return order ? order.filter((value) => found.has(value)) : [...found];
}

/** Keeps the wanted choices that the filters before them allow, and gives a value to each filter that must have one. */
export function settle(sheets: Sheets, filters: readonly Filter[], wanted: Selection): Selection {
  const settled = new Map<string, string>();
  for (const filter of filters) {
    const value = wanted.get(filter.field);
    if (value === undefined && filter.all !== undefined) continue;
    const options = optionsOf(sheets, settled, filter);
    if (value !== undefined && options.includes(value)) settled.set(filter.field, value);
    else if (filter.all === undefined && options.length > 0) settled.set(filter.field, options[0]);
  }
  return settled;
}
