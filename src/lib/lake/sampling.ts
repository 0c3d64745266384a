import { TRIP_HASH_RANGE } from './silver-schema.js';

/** SQL that holds for the trips from share `from` up to share `to` of the hash range, such as 0.7 to 0.85. */
export function hashRange(from: number, to: number): string {
  const bound = (share: number) => Math.round(Math.min(1, share) * TRIP_HASH_RANGE);
  return `(trip_hash >= ${bound(from)} AND trip_hash < ${bound(to)})`;
}

/** SQL that holds for about `wanted` of `available` trips: all of them if there are no more. */
export function sampleOf(wanted: number, available: number): string {
  return hashRange(0, wanted / Math.max(1, available));
}

/**
 * An order of silver that is random, but the same for any order of files. In it every prefix is a fair sample, and
 * every split or fold is a run of rows.
 */
export const TRIP_ORDER = 'trip_hash, pickup_at, fare, distance_miles';
