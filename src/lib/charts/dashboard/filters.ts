// What the dashboards of trips have in common: services side by side, and months.
import { SERVICE_NAMES } from '../../tlc/services.js';
import type { Filter, Headline } from './dashboard.js';

const SERVICE_ORDER = Object.values(SERVICE_NAMES);

export const BY_SERVICE = { field: 'service', title: 'Service', order: SERVICE_ORDER } as const;

export const SERVICE_FILTER: Filter = { field: 'service', label: 'Service', all: 'All services', order: SERVICE_ORDER };

export const DATE_FILTERS: Filter[] = [
  { field: 'year', label: 'Year', all: 'All years', order: 'sorted' },
  { field: 'month', label: 'Month', all: 'All months', order: 'sorted' },
];

/** The months of some rows as an axis. */
export function monthAxis(rows: readonly { month: string }[]) {
  return { field: 'month', title: 'Month', order: [...new Set(rows.map((row) => row.month))].sort() } as const;
}

/** A headline with a value for each service, never one for all. */
export function perService<Row extends { service: string }>(
  label: string,
  rows: readonly Row[],
  write: (row: Row) => string,
): Headline {
  const ordered = SERVICE_ORDER.flatMap((service) => rows.filter((row) => row.service === service));
  return { label, values: ordered.map((row) => ({ name: row.service.replace(/ \(.*/, ''), value: write(row) })) };
}
