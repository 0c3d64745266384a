import { LacksData } from '../../../core/errors.js';
import type { TipGroup } from '../questions/tipping.js';

/** A group of fewer trips says more about chance than about riders, and is not drawn. */
const FEWEST_TRIPS = 30;

/** Which trips the rows cover, as a sentence. */
export function coverage(rows: readonly Pick<TipGroup, 'service'>[]): string {
  if (rows.every(({ service }) => service === 'fhvhv')) return 'For-hire trips.';
  return `Taxi trips paid by card${rows.some(({ service }) => service === 'fhvhv') ? ', and for-hire trips' : ''}.`;
}

/** The groups large enough to draw, and a sentence if that leaves any out. Where most would go, all stay. */
export function wellFilled<Row extends TipGroup>(groups: readonly Row[]): { rows: Row[]; note: string } {
  const rows = groups.filter(({ trips }) => trips >= FEWEST_TRIPS);
  if (rows.length === groups.length) return { rows, note: '' };
  if (rows.length < groups.length / 4) return { rows: [...groups], note: ' Most groups hold only a few trips.' };
  return { rows, note: ` Groups of under ${FEWEST_TRIPS} trips are left out.` };
}

/** What tips are divided by. The fare flatters trips with surcharges, and is the default only for older notebooks. */
export type Base = 'fare' | 'bill';

/** The groups with their tips as a `share` of the base, where that is known. */
export function withShares<Row extends TipGroup>(groups: readonly Row[], base: Base): (Row & { share: number })[] {
  const rows = groups.flatMap((row) => {
    const share = base === 'fare' ? row.tip_share : row.bill_share;
    return share == null ? [] : [{ ...row, share }];
  });
  if (rows.length > 0) return rows;
  throw new LacksData(
    'A tip’s share of the bill needs total, which these trips lack.',
    'Name files that have it with --data.',
  );
}
