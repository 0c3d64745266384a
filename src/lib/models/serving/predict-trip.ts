import { checkOptionNames } from '../../core/checks.js';
import { listOf } from '../../core/format.js';
import type { Dataset } from '../../ml/dataset.js';
import { featureText } from '../features/features.js';
import { routeOf } from '../features/routes.js';
import type { TripColumns } from '../features/trip-columns.js';
import { personaOf } from '../personas/assign.js';
import { featuresOf, predictTrips, type TripModel, wordsOf } from '../trip-model.js';
import { describeTrip } from './describe-trip.js';
import { modelFor, type SavedModels, checkSaved } from './saved-models.js';
import { type Trip, checkTrip, withTextTime, type TimedTrip } from './trip.js';
import { unlikeTraining } from './warnings.js';

/** What a model says of one trip. Amounts are in the target's unit: for a yes or a no, a chance. */
export interface TripPrediction extends Partial<TripExplanation> {
  prediction: number;
  /** The 90% interval. Null if the model had too few trips to calibrate one. */
  low: number | null;
  high: number | null;
  /** The kind of trip. Null if the training trips had no distances or durations. */
  persona: string | null;
  /** Before the trip only: its expected duration. Null if there is no duration model. */
  minutes?: number | null;
  /** The names of the zones, where they were given. */
  pickup?: string;
  dropoff?: string;
  /** What stood in for inputs that weren't given. */
  assumed: string[];
  /** How landmarks, coordinates and days such as "tomorrow" were taken. Absent if there were none. */
  understood?: string[];
  warnings: string[];
}

/** `base` plus all of `contributions` is the prediction. */
export interface TripExplanation {
  /** The prediction for an average training trip. */
  base: number;
  /** What each feature adds. `floor` appears if the model's sum was raised to zero, and `ceiling` if a chance was lowered to 1. */
  contributions: Record<string, number>;
  /** Each feature's value, in words. */
  inputs: Record<string, string>;
}

/** Prices one trip, and with `explain` says what raised and lowered the price. A standard model needs no SQL engine. */
export async function predictTrip(
  saved: SavedModels,
  given: TimedTrip,
  options: { explain?: boolean } = {},
): Promise<TripPrediction> {
  checkSaved('predictTrip', saved);
  const trip = withTextTime(given);
  checkTrip(trip);
  checkOptionNames('predictTrip', options, ['explain']);
  const { explain = false } = options;
  const model = modelFor(saved, trip.service);
  const { trips, assumed, understood, warnings } = await describeTrip(model, trip);
  const { prediction, low, high } = await predictTrips(model, trips);
  const minutes = model.target.preTrip ? await expectedMinutes(saved, trips) : undefined;
  const zoneName = (end: 'pickup_zone_id' | 'dropoff_zone_id') =>
    trips.columns[end][0] >= 0 ? featureText(end, trips.columns[end][0], model.zones) : undefined;
  return {
    prediction: prediction[0],
    low: Number.isNaN(low[0]) ? null : low[0],
    high: Number.isNaN(high[0]) ? null : high[0],
    persona: personaName(model, trips, minutes),
    minutes,
    pickup: zoneName('pickup_zone_id'),
    dropoff: zoneName('dropoff_zone_id'),
    ...(explain ? await explainTrip(model, featuresOf(model, trips), prediction[0]) : {}),
    assumed,
    ...(understood.length > 0 && { understood }),
    warnings: [...saved.warnings, ...warnings, ...unusedInputs(model, trip), ...unlikeTraining(model, trips)],
  };
}

async function expectedMinutes({ duration }: SavedModels, trips: TripColumns): Promise<number | null> {
  return duration ? (await predictTrips(duration, trips)).prediction[0] : null;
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

async function explainTrip(model: TripModel, data: Dataset, prediction: number): Promise<TripExplanation> {
  const { contributionsOf } = await import('../contributions.js');
  const { base, values } = await contributionsOf(model.predictors[model.best], data, { threads: 1 });
  const byFeature = <Value>(valueOf: (name: string, at: number) => Value) =>
    Object.fromEntries(data.features.map(({ name }, at) => [name, valueOf(name, at)]));
  const contributions = byFeature((_, at) => values[at][0]);
  const cut = prediction - values.reduce((sum, [value]) => sum + value, base);
  const [least, most] = model.target.own?.range ?? [0, null];
  if (prediction === least || prediction === most) contributions[prediction === least ? 'floor' : 'ceiling'] = cut;
  return { base, contributions, inputs: byFeature((name, at) => wordsOf(model).text(name, data.columns[at][0])) };
}

function unusedInputs({ target }: TripModel, trip: Trip): string[] {
  if (target.own) return [];
  const afterPickup = target.preTrip ? (['distance', 'duration', 'rateCode'] as const) : [];
  const unread = [...afterPickup, ...(target.needs.includes('fare') ? [] : (['fare'] as const))];
  const given = unread.filter((name) => trip[name] !== undefined).map((name) => name.replace('Code', ' code'));
  return given.length === 0 ? [] : [`The ${target.label} model doesn't read the ${listOf(given, 'or')} given.`];
}
