import { checkOptionNames } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { count, listOf } from '../../core/format.js';
import type { Value } from '../../engine/engine.js';
import { RATE_CODES } from '../../tlc/codes.js';
import { SERVICES, type Service } from '../../tlc/services.js';
import { PRICEABLE, type TripModel, readsOf } from '../trip-model.js';
import { milesIn, minutesIn } from './units.js';

/** One trip, as a person gives it. What a model needs but isn't told is assumed, and said. */
export interface Trip {
  /** Miles. */
  distance?: number;
  /** Minutes. */
  duration?: number;
  passengers?: number;
  /** A zone's ID or name, a well-known place, or coordinates, as `40.758, -73.9855`. */
  pickup?: string | number;
  dropoff?: string | number;
  /** The departure on New York's clocks, as `2025-01-15 08:30` or `tomorrow 8am`; or a day, a time, or `now`. */
  at?: string;
  /** In place of `at`, for a quote: when to arrive. The quote then says when to leave. */
  arriveBy?: string;
  /** Dollars. Only a tip model reads it. */
  fare?: number;
  /** Default: the commonest among the training trips. */
  service?: Service;
  /** TLC's code. Default: the rate between the zones, or else the standard rate. */
  rateCode?: number;
  /** Values by the names of a model's features, or of the columns that they come from. They override all else. */
  columns?: Record<string, Value>;
}

/** A trip whose departure may also be an instant, and whose measures may have units, as `5km` and `1h10`. */
export type TimedTrip = Omit<Trip, 'at' | 'arriveBy' | 'distance' | 'duration'> & {
  at?: string | Date;
  arriveBy?: string | Date;
  distance?: number | string;
  duration?: number | string;
};

/** The trip with its times as text, and its measures in miles and minutes. What is wrong is left for `checkTrip`. */
export function withTextTime(trip: TimedTrip): Trip {
  if (kindOf(trip) !== 'an object') return trip as Trip;
  const plain = ([name, value]: [string, unknown]) => {
    if (kindOf(value) === 'a Date') return [name, (value as Date).toISOString()];
    const read = name === 'distance' ? milesIn : name === 'duration' ? minutesIn : undefined;
    return [name, (typeof value === 'string' ? read?.(value) : undefined) ?? value];
  };
  return Object.fromEntries(Object.entries(trip).map(plain)) as Trip;
}

/** The kinds of value that each fact of a trip may be. */
const KINDS = {
  distance: 'a number',
  duration: 'a number',
  passengers: 'a number',
  pickup: 'text or a number',
  dropoff: 'text or a number',
  at: 'text',
  arriveBy: 'text',
  fare: 'a number',
  service: 'text',
  rateCode: 'a number',
  columns: 'an object',
} satisfies Record<keyof Trip, string>;

export const TRIP_FACTS = Object.keys(KINDS) as (keyof Trip)[];

function kindOf(value: unknown): string {
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'an invalid date' : 'a Date';
  if (value === null || Array.isArray(value)) return value ? 'a list' : 'null';
  return typeof value === 'string' ? 'text' : typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

const LONGEST_MINUTES = 1440;

/** True of a trip that is known by its zones, and by nothing that only its end would tell. */
export function isQuote({ pickup, dropoff, distance, duration, fare }: Trip): boolean {
  return (pickup ?? dropoff) !== undefined && (distance ?? duration ?? fare) === undefined;
}

/** Throws an `InputError` if no trip could be like this one. */
export function checkTrip(trip: Trip): void {
  checkOptionNames('A trip', trip, TRIP_FACTS);
  for (const name of TRIP_FACTS) {
    const kind = kindOf(trip[name]);
    if (trip[name] === undefined || KINDS[name].split(' or ').includes(kind)) continue;
    const given = kind === 'text' ? `the text ${JSON.stringify(trip[name])}` : kind;
    throw new InputError(`A trip's ${name} can't be ${given}.`, `Give ${KINDS[name]}, or leave it out.`);
  }
  const within = (name: 'distance' | 'duration' | 'fare', most: number, unit: string) => {
    const value = trip[name];
    if (value === undefined || (Math.fround(value) > 0 && value <= most)) return;
    throw new InputError(
      `The ${name} can't be ${value} ${unit}.`,
      `Give --${name} a positive number, of ${count(most)} at most.`,
    );
  };
  within('distance', PRICEABLE.distance_miles[1], 'miles');
  within('duration', LONGEST_MINUTES, 'minutes');
  within('fare', PRICEABLE.fare[1], 'dollars');
  const { passengers, service, rateCode } = trip;
  if (passengers !== undefined && !(Number.isInteger(passengers) && passengers >= 0 && passengers <= 99)) {
    throw new InputError(`A trip can't have ${passengers} passengers.`, 'Give a whole number, such as 2.');
  }
  if (service !== undefined && !SERVICES.includes(service)) {
    throw new InputError(`There is no service "${service}".`, `Use ${listOf(SERVICES, 'or')}.`);
  }
  if (rateCode !== undefined && !RATE_CODES.some(({ code }) => code === rateCode)) {
    const codes = RATE_CODES.map(({ code, name }) => `${code} (${name})`);
    throw new InputError(`There is no rate code ${rateCode}.`, `Use ${listOf(codes, 'or')}.`);
  }
}

/** Throws an `InputError` if too little is said of the trip for this model to price it. */
export function checkEnough(model: TripModel, { distance, duration, fare, pickup, dropoff }: Trip): void {
  const { target, features } = model;
  const lacks = (what: string, remedy: string) => new InputError(`The ${target.label} model needs ${what}.`, remedy);
  if (target.own) {
    const reads = [...readsOf(model).inputs, ...target.own.reads];
    if (distance === undefined && reads.includes('distance_miles'))
      throw lacks("the trip's distance", 'Give --distance.');
    return;
  }
  if (target.preTrip) {
    if (pickup === undefined || dropoff === undefined) throw lacks('both zones', 'Give --pickup and --dropoff.');
    return;
  }
  if (target.name === 'tip' && fare !== undefined) return;
  const needsDuration = features.some(({ name }) => name === 'duration_min');
  if (distance === undefined || (needsDuration && duration === undefined)) {
    throw lacks(
      needsDuration ? "the trip's distance and duration" : "the trip's distance",
      'Give --distance and --duration, or for a quote before the trip --pickup and --dropoff.',
    );
  }
}
