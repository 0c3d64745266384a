// Where the tariff knows better than a model of taxi fares, it has the last word.

import { RATE } from '../tlc/codes.js';
import { SERVICES, type Service } from '../tlc/services.js';
import { leastMeterFare, meterFare, rateBetween, tariffOnDay } from '../tlc/tariff.js';
import type { TripColumns } from './features/trip-columns.js';
import type { Target } from './targets.js';

/** What the tariff's rules read of a model. */
export interface Metered {
  target: Pick<Target, 'name' | 'preTrip' | 'own'>;
  profiles: readonly { service: Service; ranges: Partial<Record<string, [least: number, most: number]>> }[];
  byFormula?: readonly number[];
}

/** The rates whose fare the formula gives from miles and minutes. */
export const FORMULA_RATES: readonly number[] = [RATE.standard, RATE.newark];

/** The learnt correction fades away over this much more than the training trips' distance or speed. */
const FADE = 0.1;

/** Far beyond the training trips, a range reaches further by this share of the fare. */
const MOST_DOUBT = 0.25;

/** What the tariff says of one trip. */
interface Ruling {
  formula: number;
  /** The share that is kept of the model's difference from the formula. */
  trust: number;
  /** What the meter must show for the distance alone. */
  least: number;
  /** Its distance or speed, as a multiple of the training trips' most. */
  beyond: number;
  isFixed?: true;
}

/** Whether the tariff has a say in a model's predictions. */
export function hasTariffRules(target: Metered['target']): boolean {
  return !target.own && (target.name === 'fare' || (target.name === 'total' && !target.preTrip));
}

function rulings({ target, profiles, byFormula = [] }: Metered, { columns }: TripColumns) {
  if (!hasTariffRules(target)) return undefined;
  const taxis = profiles.filter(({ service }) => service !== 'fhvhv');
  const ranges = SERVICES.map((name) => (taxis.find(({ service }) => service === name) ?? taxis.at(0))?.ranges);
  return (row: number): Ruling | undefined => {
    const [service, day] = [columns.service[row], columns.pickup_at[row]];
    if (SERVICES[service] === 'fhvhv' || Number.isNaN(day)) return undefined;
    const tariff = tariffOnDay(day);
    const rateCode = target.preTrip
      ? rateBetween(columns.pickup_zone_id[row], columns.dropoff_zone_id[row])
      : columns.rate_code[row];
    if (rateCode === RATE.jfk && target.name === 'fare') {
      return { formula: tariff.jfkFlatFare, trust: 0, least: tariff.jfkFlatFare, beyond: 0, isFixed: true };
    }
    const hasFormula = FORMULA_RATES.includes(rateCode);
    if (target.preTrip || !(hasFormula || rateCode === RATE.suburbs)) return undefined;
    const trip = { miles: columns.distance_miles[row], minutes: columns.duration_min[row], rateCode };
    // With no taxi trips to learn from, every trip is beyond them. With no durations, none is too fast.
    const { distance_miles: miles, speed_mph: mph } = ranges[service] ?? {};
    const faster = mph ? (trip.miles * 60) / trip.minutes / mph[1] : 0;
    const beyond = Math.max(trip.miles / (miles?.[1] ?? 0), faster || 0);
    const fading = byFormula.includes(rateCode) ? 0 : Math.min(1, Math.max(0, 1 - (beyond - 1) / FADE));
    const trust = hasFormula && target.name === 'fare' ? fading : 1;
    return { formula: trust < 1 ? meterFare(trip, tariff) : 0, trust, least: leastMeterFare(trip, tariff), beyond };
  };
}

/** A flat fare is exact, no fare is under the meter's least, and beyond the training trips the formula takes over. */
export function heldToTariff(model: Metered, trips: TripColumns, predictions: Float64Array): Float64Array {
  const rulingOn = rulings(model, trips);
  if (!rulingOn) return predictions;
  return predictions.map((prediction, row) => {
    const ruling = rulingOn(row);
    if (!ruling) return prediction;
    const { formula, trust, least } = ruling;
    return Math.max(least, formula + trust * (prediction - formula));
  });
}

/** Closes the range of a flat fare, and widens that of a trip beyond the training trips, in place. */
export function rangeByTariff(
  model: Metered,
  trips: TripColumns,
  { prediction, low, high }: Record<'prediction' | 'low' | 'high', Float64Array>,
): void {
  const rulingOn = rulings(model, trips);
  for (let row = 0; rulingOn && row < trips.rows; row++) {
    const ruling = rulingOn(row);
    if (ruling?.isFixed) low[row] = high[row] = prediction[row];
    else if (ruling && (ruling.beyond > 1 || prediction[row] === ruling.least)) {
      const doubt = MOST_DOUBT * prediction[row] * Math.max(0, 1 - 1 / ruling.beyond);
      low[row] = Math.max(ruling.least, low[row] - doubt);
      high[row] += doubt;
    }
  }
}

/** Tells whether the tariff fixes a trip's fare. */
export function fixedFares(model: Metered, trips: TripColumns): (row: number) => boolean {
  const rulingOn = rulings(model, trips);
  return (row) => rulingOn?.(row)?.isFixed ?? false;
}
