// For the small tables that analyses return.
import { SERVICES, type Service } from '../tlc/services.js';

export { groupsOf } from '../core/grouped.js';

/** The rows of each service that has any: yellow, green, for-hire. */
export function byService<Row extends { service: Service }>(rows: readonly Row[]): Row[][] {
  return SERVICES.map((service) => rows.filter((row) => row.service === service)).filter((own) => own.length > 0);
}

export function sumOf<Row>(rows: readonly Row[], valueOf: (row: Row) => number | null): number {
  return rows.reduce((sum, row) => sum + (valueOf(row) ?? 0), 0);
}

/** The rows from the greatest value to the least. Equals keep their order. */
export function ranked<Row>(rows: readonly Row[], valueOf: (row: Row) => number): Row[] {
  return rows.toSorted((a, b) => valueOf(b) - valueOf(a));
}
