import { dateOf, weekdayOf } from '../../core/days.js';
import { InputError } from '../../core/errors.js';
import { listOf, money, plural } from '../../core/format.js';
import type { Row } from '../../engine/engine.js';
import { RATE } from '../../tlc/codes.js';
import { SERVICES, type Service } from '../../tlc/services.js';
import { meterFare, rateBetween, tariffOnDay } from '../../tlc/tariff.js';
import { matchPlace } from '../../tlc/zones/match.js';
import { REFERENCE_DAY } from '../features/calendar.js';
import { featureColumn, featureText, type FeatureName } from '../features/features.js';
import { INPUT_NAMES, tripsOf, type Input, type TripColumns } from '../features/trip-columns.js';
import type { ServiceProfile, TripModel } from '../trip-model.js';
import { isRelative, parseDeparture } from './departure.js';
import { givenColumns, unsettledInputs } from './given-columns.js';
import { checkEnough, checkTrip, type Trip } from './trip.js';

export interface DescribedTrip {
  /** One row. */
  trips: TripColumns;
  /** What stood in for each input that wasn't given, as a phrase: "1 passenger". */
  assumed: string[];
  /** How each landmark, pair of coordinates and day such as "tomorrow" was taken, as a phrase. */
  understood: string[];
  warnings: string[];
}

type Values = Partial<Record<Input, number>>;

const WEDNESDAY = 3;
const USUAL_HOUR = 14;
const USUAL_MINUTES_A_MILE = 5;

const RATE_PHRASES: Record<number, string> = {
  [RATE.standard]: 'the standard rate',
  [RATE.jfk]: 'the JFK flat fare',
  [RATE.newark]: 'the Newark rate',
};

/** The profile of a service's training trips or, if there were none, of the commonest service. */
export function profileFor({ profiles }: TripModel, service?: Service): ServiceProfile {
  return profiles.find((profile) => profile.service === service) ?? profiles[0];
}

/** Turns a person's trip into the row that a standard model reads. */
export function describeFacts(model: TripModel, given: Trip): DescribedTrip {
  const { columns, ...described } = describeWithColumns(model, given);
  const names = Object.keys(columns);
  if (names.length === 0) return described;
  throw new InputError(`A quote can't be given ${listOf(names, 'or')}.`, 'Use `predictTrip`, in Node.');
}

/** The same, with the values that were given of any columns that are no facts of a trip. */
export function describeWithColumns(model: TripModel, given: Trip): DescribedTrip & { columns: Row } {
  checkTrip(given);
  const { trip, inputs, columns } = givenColumns(model, given);
  checkTrip(trip);
  checkEnough(model, trip);
  const profile = profileFor(model, trip.service);
  const service = trip.service ?? profile.service;
  const { values: stated, understood } = givenValues(model, trip);
  const values = { ...stated, ...inputs };
  const read = unsettledInputs(model, columns);
  const text = (name: FeatureName) => (value: number) => featureText(name, value);
  const assumed: string[] = [];
  const assume = (input: Input, value: number | undefined, phrase: (value: number) => string) => {
    if (values[input] !== undefined || value === undefined) return;
    values[input] = value;
    if (read.includes(input)) assumed.push(phrase(value));
  };

  assume('service', SERVICES.indexOf(service), () => (service === 'fhvhv' ? 'a for-hire trip' : `a ${service} cab`));
  assume('license', profile.usual.license, (at) => `a booking with ${text('license')(at)}`);
  assume('pickup_at', lastWednesday(profile), (day) => `${text('weekday')(weekdayOf(day))} ${dateOf(day)}`);
  assume('pickup_hour', USUAL_HOUR, (hour) => `a ${text('pickup_hour')(hour)} departure`);
  if (service !== 'fhvhv') {
    const rate = rateBetween(values.pickup_zone_id ?? NaN, values.dropoff_zone_id ?? NaN);
    assume('rate_code', rate, () => RATE_PHRASES[rate]);
  }
  assume('distance_miles', trip.fare && milesFor(trip.fare, values.pickup_at ?? NaN), text('distance_miles'));
  if (values.distance_miles !== undefined) {
    assume('duration_min', values.distance_miles * USUAL_MINUTES_A_MILE, text('duration_min'));
    assume('fare', featureColumn('tariff', rowOf(values))[0], (fare) => `the tariff's fare of ${money(fare)}`);
  }
  assume('tolls', 0, () => 'no tolls');
  assume('passengers', profile.usual.passengers, (passengers) => plural(passengers, 'passenger'));
  assume('payment_type', profile.usual.payment_type, (code) => `${text('payment_type')(code).toLowerCase()} payment`);
  assume('vendor', profile.usual.vendor, (code) => `a ${text('vendor')(code)} meter`);
  if ((trip.pickup ?? trip.dropoff) === undefined && read.includes('pickup_zone_id'))
    assumed.push('no particular zones');
  return { trips: rowOf(values), assumed, understood, warnings: [], columns };
}

function givenValues({ zones, borders }: TripModel, trip: Trip): { values: Values; understood: string[] } {
  const understood: string[] = [];
  const { day, hour } = trip.at === undefined ? {} : parseDeparture(trip.at);
  const zone = (wanted?: string | number) => {
    if (wanted === undefined) return undefined;
    const place = matchPlace(zones, wanted, borders);
    if (place.position) understood.push(`${place.label} is in ${place.zone.name}`);
    return place.zone.id;
  };
  const values = {
    service: trip.service && SERVICES.indexOf(trip.service),
    pickup_at: day,
    pickup_hour: hour,
    pickup_zone_id: zone(trip.pickup),
    dropoff_zone_id: zone(trip.dropoff),
    distance_miles: trip.distance,
    duration_min: trip.duration,
    passengers: trip.passengers,
    rate_code: trip.rateCode,
    fare: trip.fare,
  };
  if (trip.at !== undefined && day !== undefined && isRelative(trip.at)) {
    const time = hour === undefined ? '' : ` ${featureText('pickup_hour', hour)}`;
    understood.push(
      `"${trip.at.trim()}" is ${featureText('weekday', weekdayOf(day))} ${dateOf(day)}${time} in New York`,
    );
  }
  return { values, understood };
}

function rowOf(values: Values): TripColumns {
  return tripsOf(1, Object.fromEntries(INPUT_NAMES.map((name) => [name, Float32Array.of(values[name] ?? NaN)])));
}

/** An ordinary weekday, at the latest prices that the model knows. */
function lastWednesday({ ranges }: ServiceProfile): number {
  const [first, last] = ranges.pickup_at ?? [REFERENCE_DAY, REFERENCE_DAY];
  const wednesday = last - ((weekdayOf(last) - WEDNESDAY + 7) % 7);
  return wednesday >= first ? wednesday : last;
}

/** The distance at which the meter would show this fare, at the usual speed. */
function milesFor(fare: number, day: number): number {
  const [one, two] = [1, 2].map((miles) => meterFare({ miles }, tariffOnDay(day)));
  return Math.max(0.1, 1 + (fare - one) / (two - one));
}
