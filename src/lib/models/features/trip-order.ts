// Puts columns in the order of their trips' hashes. An engine's sort carries whole rows about, in several times their
// memory. Here rows are dealt into bands of the hash, and each band is sorted by counting within the processor's cache.

import { setImmediate } from 'node:timers/promises';
import type { ColumnRequest, Columns, Engine } from '../../engine/engine.js';
import type { OwnColumn } from './own-columns.js';
import { selectOf, tripsFrom, type Input, type TripColumns } from './trip-columns.js';

/** A hash has 31 bits. The upper 8 give its band, and a float holds the rest exactly. */
const BANDS = 2 ** 8;
const BAND_WIDTH = 2 ** 23;

const DIGIT_BITS = 12;
const DIGITS = 2 ** DIGIT_BITS;

interface OrderedRequest<Name extends string> extends Omit<ColumnRequest<Name>, 'orderBy' | 'anyOrder'> {
  /** SQL for the trips that come after all others. */
  last?: string;
}

/** What `TRIP_ORDER` sorts trips of one hash by. */
const TIE_BREAKERS: readonly Input[] = ['pickup_at', 'pickup_hour', 'fare', 'distance_miles'];

/** As `readTrips` in `TRIP_ORDER`, and quicker for many trips. */
export async function readShuffledTrips(
  engine: Engine,
  inputs: readonly Input[],
  source: Omit<OrderedRequest<Input>, 'select'>,
  own: readonly OwnColumn[] = [],
): Promise<TripColumns> {
  const select = selectOf(engine.dialect, [...TIE_BREAKERS, ...inputs], own);
  return tripsFrom(await columnsByHash(engine, { ...source, select }), inputs, own);
}

/** Trips of one hash are ordered by the columns, in the order of `select`, so no order of reading shows. */
export async function columnsByHash<Name extends string>(
  engine: Engine,
  { last, ...request }: OrderedRequest<Name>,
): Promise<Columns<Name>> {
  const lift = last === undefined ? '' : ` + CASE WHEN ${last} THEN ${BANDS} ELSE 0 END`;
  const keys = { hash_band: `floor(trip_hash / ${BAND_WIDTH}e0)${lift}`, hash_rest: `trip_hash & ${BAND_WIDTH - 1}` };
  const select = { ...request.select, ...keys };
  const { rows, columns } = await engine.columns({ ...request, select, anyOrder: true });
  const names = Object.keys(request.select) as Name[];

  const { places, starts } = deal(columns.hash_band);
  const rests = scatter(columns.hash_rest, places, columns.hash_band);
  const sorted = {} as Record<Name, Float32Array>;
  let spare = columns.hash_rest;
  for (const name of names) {
    sorted[name] = scatter(columns[name], places, spare);
    spare = columns[name];
    await setImmediate();
  }
  for (let band = 0; band < 2 * BANDS; band++) {
    const part = (values: Float32Array) => values.subarray(starts[band], starts[band + 1]);
    if (part(rests).length < 2) continue;
    const parts = names.map((name) => part(sorted[name]));
    const order = orderOf(part(rests), parts);
    for (const values of parts) values.set(gather(values, order, spare.subarray(0, order.length)));
    await setImmediate();
  }
  return { rows, columns: sorted };
}

/** Where each row goes if rows are put in the order of their bands, and where each band then starts. */
function deal(bands: Float32Array): { places: Uint32Array; starts: Uint32Array } {
  const starts = new Uint32Array(2 * BANDS + 1);
  for (let row = 0; row < bands.length; row++) starts[(bands[row] | 0) + 1]++;
  for (let band = 0; band < 2 * BANDS; band++) starts[band + 1] += starts[band];
  const [next, places] = [starts.slice(), new Uint32Array(bands.length)];
  for (let row = 0; row < bands.length; row++) places[row] = next[bands[row] | 0]++;
  return { places, starts };
}

function orderOf(keys: Float32Array, others: readonly Float32Array[]): Uint32Array {
  const order = byDigit(keys, DIGIT_BITS, byDigit(keys, 0));
  const compare = (a: number, b: number) => {
    for (const values of others) {
      // As in SQL, the unknown come last.
      const gap = values[a] - values[b] || Number(Number.isNaN(values[a])) - Number(Number.isNaN(values[b]));
      if (gap !== 0) return gap;
    }
    return 0;
  };
  for (let from = 0, to = 1; from < order.length; from = to++) {
    while (to < order.length && keys[order[to]] === keys[order[from]]) to++;
    if (to - from > 1) order.subarray(from, to).sort(compare);
  }
  return order;
}

/** The rows by one digit of their keys, and where that is equal, in the order `given`. */
function byDigit(keys: Float32Array, shift: number, given?: Uint32Array): Uint32Array {
  const next = new Uint32Array(DIGITS + 1);
  for (let row = 0; row < keys.length; row++) next[((keys[row] >> shift) & (DIGITS - 1)) + 1]++;
  for (let digit = 0; digit < DIGITS; digit++) next[digit + 1] += next[digit];
  const order = new Uint32Array(keys.length);
  for (let at = 0; at < order.length; at++) {
    const row = given ? given[at] : at;
    order[next[(keys[row] >> shift) & (DIGITS - 1)]++] = row;
  }
  return order;
}

function scatter(values: Float32Array, places: Uint32Array, into: Float32Array): Float32Array {
  for (let row = 0; row < places.length; row++) into[places[row]] = values[row];
  return into;
}

function gather(values: Float32Array, order: Uint32Array, into: Float32Array): Float32Array {
  for (let at = 0; at < order.length; at++) into[at] = values[order[at]];
  return into;
}
