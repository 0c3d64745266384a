import type { TipGroup } from '../../analysis/tips/tipping.js';
import { SERVICE_NAMES } from '../../tlc/services.js';

/** A group of fewer trips says more about chance than about riders, and is not drawn. */
export const FEWEST_TRIPS = 10;

export const SERVICE = { field: 'name', title: 'Service' } as const;

/** Which trips the rows cover, as a sentence. */
export function coverage(rows: readonly Pick<TipGroup, 'service'>[]): string {
  if (rows.every(({ service }) => service === 'fhvhv')) return 'For-hire trips.';
  return `Taxi trips paid by card${rows.some(({ service }) => service === 'fhvhv') ? ', and for-hire trips' : ''}.`;
}

/** The rows with their service's name. */
export function named<Row extends Pick<TipGroup, 'service'>>(rows: readonly Row[]): (Row & { name: string })[] {
  return rows.map((row) => ({ ...row, name: SERVICE_NAMES[row.service] }));
}

/** The groups large enough to draw, and a sentence if that leaves any out. Where most would go, all stay. */
export function wellFilled<Row extends TipGroup>(groups: readonly Row[]): { rows: Row[]; note: string } {
  const rows = groups.filter(({ trips }) => trips >= FEWEST_TRIPS);
  if (rows.length === groups.length) return { rows, note: '' };
  if (rows.length < groups.length / 4) return { rows: [...groups], note: ' Most groups hold only a few trips.' };
  return { rows, note: ` Groups of under ${FEWEST_TRIPS} trips are left out.` };
}
