import { count } from '../../../core/format.js';
import type { Dataset, Feature } from '../../../ml/dataset.js';
import type { Coefficient } from '../../../ml/linear/coefficients.js';
import { MISSING_LEVEL } from '../../../ml/linear/linear-model.js';
import { AIRPORT_ZONES, MIDTOWN_ZONES } from '../../../tlc/codes.js';
import type { Zone } from '../../../tlc/zones/zone.js';
import {
  featureColumn,
  featureLabel,
  featureText,
  tripFeature,
  type FeatureName,
} from '../../../models/features/features.js';
import { routeOf, ZONE_COUNT } from '../../../models/features/routes.js';
import type { TripColumns } from '../../../models/features/trip-columns.js';

/** An input of the studies' linear models, made from features that the other models share. */
export interface StudyFeature extends Feature {
  reads: readonly FeatureName[];
  column(trips: TripColumns): Float32Array;
  /** A category's level, for a reader. */
  level?(code: number, zones: readonly Zone[]): string;
}

/** The upper edges of the distance bins, in miles. */
const MILE_BINS = [2, 8, 15];
const MILE_BIN_NAMES = ['up to 2 miles', '2 to 8 miles', '8 to 15 miles', 'over 15 miles'];

/** Below this a distance is mostly the meter's rounding, and dividing by it would give wild values. */
const SHORTEST_MILES = 0.1;

const ZONES = ['pickup_zone_id', 'dropoff_zone_id'] as const;

/** A function of one or two shared features. It is missing where either is. */
function derived(name: string, reads: readonly FeatureName[], value: (a: number, b: number) => number): StudyFeature {
  const column = (trips: TripColumns) => {
    const [first, second = first] = reads.map((read) => featureColumn(read, trips));
    return first.map((a, row) => (Number.isNaN(a + second[row]) ? NaN : value(a, second[row])));
  };
  return { name, kind: 'numeric', reads, column };
}

function shared(feature: FeatureName, kind = tripFeature(feature).kind): StudyFeature {
  const level = (code: number) => featureText(feature, code);
  return { ...derived(featureLabel(feature), [feature], (value) => value), kind, level };
}

function touches(name: string, zones: readonly number[]): StudyFeature {
  return derived(name, ZONES, (pickup, dropoff) => Number(zones.includes(pickup) || zones.includes(dropoff)));
}

const corridor: StudyFeature = {
  name: 'Corridor',
  kind: 'category',
  reads: ZONES,
  column: ({ rows, columns }) =>
    new Float32Array(rows).map((_, row) => routeOf(columns, row)).map((route) => (route < 0 ? NaN : route)),
  level: (route, zones) =>
    [Math.floor(route / ZONE_COUNT), route % ZONE_COUNT].map((id) => featureText(ZONES[0], id, zones)).join(' to '),
};

const hour: StudyFeature = {
  ...derived('Hour', ['pickup_hour'], Math.floor),
  kind: 'category',
  level: (code) => [code, code + 59 / 60].map((time) => featureText('pickup_hour', time)).join(' to '),
};

export const FARE_ALONE: readonly StudyFeature[] = [shared('fare')];

export const TAXI_FEATURES: readonly StudyFeature[] = [
  shared('fare'),
  shared('distance_miles'),
  derived('Fare per mile', ['fare', 'distance_miles'], (fare, miles) => (miles < SHORTEST_MILES ? NaN : fare / miles)),
  derived('Distance × passengers', ['distance_miles', 'passengers'], (miles, passengers) => miles * passengers),
  touches('To or from an airport', AIRPORT_ZONES),
  touches('To or from Midtown', MIDTOWN_ZONES),
  shared('is_weekend'),
  derived('Rush hour (16:00 to 19:59)', ['pickup_hour'], (time) => Number(time >= 16 && time < 20)),
  hour,
  {
    ...derived('Trip length', ['distance_miles'], (miles) => MILE_BINS.filter((edge) => miles > edge).length),
    kind: 'category',
    level: (bin) => MILE_BIN_NAMES[bin],
  },
  {
    ...derived('Passengers', ['passengers'], (riders) => (riders >= 0 && riders < 100 ? riders : NaN)),
    kind: 'category',
    level: count,
  },
  shared('service'),
  corridor,
];

export const FOR_HIRE_FEATURES: readonly StudyFeature[] = [
  derived('Distance (logarithm)', ['distance_miles'], Math.log1p),
  derived('Fare (logarithm)', ['fare'], Math.log1p),
  shared('tolls'),
  shared('sales_tax'),
  shared('congestion_surcharge'),
  shared('airport_fee'),
  shared('duration_min'),
  hour,
  shared('weekday'),
  shared('month', 'category'),
];

export function studyTable(features: readonly StudyFeature[], trips: TripColumns): Dataset {
  return { rows: trips.rows, features, columns: features.map((feature) => feature.column(trips)) };
}

/** "Fare", or "Corridor: Astoria to JFK Airport". */
export function coefficientName(
  features: readonly StudyFeature[],
  of: Pick<Coefficient, 'feature' | 'level'>,
  zones: readonly Zone[],
): string {
  if (of.level === null) return of.feature;
  if (of.level === MISSING_LEVEL) return `${of.feature}: not known`;
  return `${of.feature}: ${features.find(({ name }) => name === of.feature)?.level?.(of.level, zones) ?? of.level}`;
}
