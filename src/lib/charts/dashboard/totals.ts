import type { SheetRow } from './dashboard.js';

/** One row for each combination of the fields `by`, in the order first met, with the sums of the fields `of`. */
export function totals<Row extends SheetRow, By extends keyof Row, Of extends keyof Row>(
  rows: readonly Row[],
  by: readonly By[],
  of: readonly Of[],
): (Pick<Row, By> & Record<Of, number>)[] {
  const groups = new Map<string, { first: Row; sums: number[] }>();
  for (const row of rows) {
    const key = by.map((field) => row[field]).join('\0');
    let group = groups.get(key);
    if (group === undefined) groups.set(key, (group = { first: row, sums: of.map(() => 0) }));
    for (let at = 0; at < of.length; at++) group.sums[at] += Number(row[of[at]]);
  }
  return [...groups.values()].map(({ first, sums }) => {
    const entries = [...by.map((field) => [field, first[field]]), ...of.map((field, at) => [field, sums[at]])];
    return Object.fromEntries(entries) as Pick<Row, By> & Record<Of, number>;
  });
}

/** The labels of a field, those with the largest sum of `of` first. */
export function largestFirst<Row extends SheetRow>(rows: readonly Row[], field: keyof Row, of: keyof Row): string[] {
  return totals(rows, [field], [of])
    .sort((a, b) => b[of] - a[of])
    .map((row) => String(row[field]));
}
