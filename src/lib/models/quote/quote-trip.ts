// All that is said of one trip. Nothing here needs Node or a SQL engine.

import { checkOptionNames } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { featureText } from '../features/features.js';
import { routeOf } from '../features/routes.js';
import type { TripColumns } from '../features/trip-columns.js';
import { personaOf } from '../personas/assign.js';
import { isMissed, nextSuchTime, parseDeparture } from '../serving/departure.js';
import { describeFacts, type DescribedTrip } from '../serving/describe-trip.js';
import { checkSaved, modelFor, type SavedModels } from '../serving/model-set.js';
import { checkTrip, withTextTime, type TimedTrip, type Trip } from '../serving/trip.js';
import { billWarnings, unlikeTraining, unusedInputs } from '../serving/warnings.js';
import { predictTrips, type TripModel } from '../trip-model.js';
import { billsOf, givesBills, type Bill } from './bill.js';
import { departureText, leavingInTime, minutesOf } from './leaving.js';
import { reasonsFor, type TripExplanation } from './reasons.js';

/** What a model says of one trip. Amounts are in the target's unit: for a yes or a no, a chance. */
export interface TripPrediction extends Partial<TripExplanation> {
  prediction: number;
  /** The 90% interval. Null if the model had too few trips to calibrate one. */
  low: number | null;
  high: number | null;
  /** Of the fare before the trip only: all that is owed before any tip. */
  bill?: Bill;
  /** The kind of trip. Null if the training trips had no distances or durations. */
  persona: string | null;
  /** Before the trip only: its expected duration. Null if there is no duration model. */
  minutes?: number | null;
  /** Likewise, the minutes within which nine in ten such trips end. */
  minutesToAllow?: number | null;
  /** With `arriveBy`: when to leave, as `2025-01-15 08:30`. All else is for that departure. */
  leaveAt?: string;
  /** The names of the zones, where they were given. */
  pickup?: string;
  dropoff?: string;
  /** What stood in for inputs that weren't given. */
  assumed: string[];
  /** How landmarks, coordinates and days such as "tomorrow" were taken. Absent if there were none. */
  understood?: string[];
  warnings: string[];
}

/**
 * Prices one trip, and with `explain` says what raised and lowered the price.
 * @param describe Makes the trip's row. The default knows no columns of one's own, which take SQL.
 */
export async function quoteTrip(
  saved: SavedModels,
  given: TimedTrip,
  options: { explain?: boolean } = {},
  describe: (model: TripModel, trip: Trip) => DescribedTrip | Promise<DescribedTrip> = describeFacts,
): Promise<TripPrediction> {
  checkSaved('predictTrip', saved);
  const trip = withTextTime(given);
  checkTrip(trip);
  checkOptionNames('predictTrip', options, ['explain']);
  const model = modelFor(saved, trip.service);
  const timer = timerForArrival(saved, model, trip);
  const at = trip.arriveBy === undefined ? trip.at : nextSuchTime(trip.arriveBy);
  const described = await describe(model, { ...trip, at });
  const { assumed, understood, warnings } = described;
  const trips = timer ? await leavingInTime(timer, described.trips) : described.trips;
  const predicted = await predictTrips(model, trips);
  const times = model.target.preTrip ? await timesOf(saved, trips) : undefined;
  const zoneName = (end: 'pickup_zone_id' | 'dropoff_zone_id') =>
    trips.columns[end][0] >= 0 ? featureText(end, trips.columns[end][0], model.zones) : undefined;
  const { service, pickup_at: day, pickup_hour: hour } = trips.columns;
  const isPast = model.target.preTrip && at !== undefined && isMissed(at, { day: day[0], hour: hour[0] });
  return {
    prediction: predicted.prediction[0],
    low: orNull(predicted.low[0]),
    high: orNull(predicted.high[0]),
    ...(givesBills(model) && { bill: billsOf(model, trips, predicted)(0) }),
    persona: personaName(model, trips, times?.minutes),
    ...times,
    ...(timer && { leaveAt: departureText(trips) }),
    pickup: zoneName('pickup_zone_id'),
    dropoff: zoneName('dropoff_zone_id'),
    ...(options.explain && (await reasonsFor(model, trips, predicted.prediction[0]))),
    assumed,
    ...(understood.length > 0 && { understood }),
    warnings: [
      ...saved.warnings,
      ...warnings,
      ...(isPast ? [`The departure, ${departureText(trips)}, has already passed in New York.`] : []),
      ...unusedInputs(model, trip),
      ...unlikeTraining(model, trips),
      ...billWarnings(model, [...service], day[0]),
    ],
  };
}

const orNull = (value: number) => (Number.isNaN(value) ? null : value);

/** The model that says when to leave, if that is asked. */
function timerForArrival({ duration }: SavedModels, { target }: TripModel, { at, arriveBy }: Trip) {
  if (arriveBy === undefined) return undefined;
  if (at !== undefined)
    throw new InputError("A trip can't be given both a departure and an arrival.", 'Give --at or --arrive-by.');
  if (parseDeparture(arriveBy).hour === undefined)
    throw new InputError(`"${arriveBy}" has no time of day to arrive by.`, 'Add one, as in "tomorrow 9am".');
  if (!target.preTrip) {
    throw new InputError(
      `The ${target.label} model doesn't say when to leave.`,
      'Ask for a quote before the trip, with --pickup and --dropoff and no distance or duration.',
    );
  }
  if (duration) return duration;
  throw new InputError('There is no duration model to say when to leave.', 'Run `taxilab train --pre-trip`.');
}

async function timesOf({ duration }: SavedModels, trips: TripColumns) {
  if (!duration) return { minutes: null, minutesToAllow: null };
  const { usual, toAllow } = await minutesOf(duration, trips);
  return { minutes: usual[0], minutesToAllow: orNull(toAllow[0]) };
}

function personaName(
  { personas, routes }: TripModel,
  { columns }: TripColumns,
  minutes?: number | null,
): string | null {
  const route = routeOf(columns, 0);
  const trip = routes
    ? { distance: routes.route_miles?.[route], duration: minutes ?? routes.route_minutes?.[route] }
    : { distance: columns.distance_miles[0], duration: columns.duration_min[0] };
  return (personas && personaOf(personas, trip)?.name) ?? null;
}
