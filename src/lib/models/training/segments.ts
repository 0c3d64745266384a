import { codeName, RATE_CODES } from '../../tlc/codes.js';
import { SERVICE_NAMES, SERVICES } from '../../tlc/services.js';
import { monthOf, yearOf } from '../features/calendar.js';
import type { TripColumns } from '../features/trip-columns.js';
import { bandOf } from '../intervals.js';
import { assignPersonas } from '../personas/assign.js';
import type { PersonaModel } from '../personas/model.js';

/** The ways to divide trips. */
export type SegmentKind = 'service' | 'rate code' | 'distance' | 'persona' | 'month';

/** Some of the trips, by their row numbers. */
export interface Segment {
  by: SegmentKind;
  segment: string;
  rows: number[];
}

/** A model's error on one segment. */
export interface SegmentError extends Omit<Segment, 'rows'> {
  trips: number;
  rmse: number;
  mae: number;
  /** The mean of prediction less truth. */
  bias: number;
}

const MILE_BANDS = ['Under 1 mile', '1 to 2 miles', '2 to 5 miles', '5 to 10 miles', '10 miles or more'];

/** The trips divided in each way that their columns allow, in each way's natural order. */
export function segmentsOf({ columns }: TripColumns, personas?: PersonaModel): Segment[] {
  const { service, rate_code, distance_miles: distance, duration_min: duration, pickup_at } = columns;
  const bands = distance.map((miles) => (miles >= 0 ? bandOf(miles) : NaN));
  const months = pickup_at.map((day) => yearOf(day) * 100 + monthOf(day));
  return [
    ...divide('service', service, (at) => SERVICE_NAMES[SERVICES[at]]),
    ...divide('rate code', rate_code, (code) => codeName(RATE_CODES, code)),
    ...divide('distance', bands, (at) => MILE_BANDS[at]),
    ...(personas
      ? divide('persona', assignPersonas(personas, { distance, duration }), (at) => personas.personas[at].name)
      : []),
    ...divide('month', months, (month) => String(month).replace(/..$/, '-$&')),
  ];
}

export function segmentError(
  { by, segment, rows }: Segment,
  actual: Float32Array,
  predicted: Float64Array,
): SegmentError {
  let squares = 0;
  let sizes = 0;
  let sum = 0;
  for (let at = 0; at < rows.length; at++) {
    const error = predicted[rows[at]] - actual[rows[at]];
    squares += error * error;
    sizes += Math.abs(error);
    sum += error;
  }
  const trips = rows.length;
  return { by, segment, trips, rmse: Math.sqrt(squares / trips), mae: sizes / trips, bias: sum / trips };
}

/** A map finds a small integer much sooner than a float, so this stands for NaN. */
const UNKNOWN = 2 ** 29;

/** Trips whose key, a whole number, is unknown come last, unless they are all there is. */
function divide(by: SegmentKind, keys: Float32Array, nameOf: (key: number) => string): Segment[] {
  const groups = new Map<number, number[]>();
  for (let row = 0; row < keys.length; row++) {
    const key = Number.isNaN(keys[row]) ? UNKNOWN : keys[row] | 0;
    const rows = groups.get(key);
    if (rows) rows.push(row);
    else groups.set(key, [row]);
  }
  if (groups.size === 1 && groups.has(UNKNOWN)) return [];
  return [...groups]
    .sort(([a], [b]) => a - b)
    .map(([key, rows]) => ({ by, segment: key === UNKNOWN ? 'Not recorded' : nameOf(key), rows }));
}
