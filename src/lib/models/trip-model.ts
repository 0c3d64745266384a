import type { Dataset, Feature } from '../ml/dataset.js';
import type { KernelOptions } from '../ml/kernels/options.js';
import type { Service } from '../tlc/services.js';
import type { Border } from '../tlc/zones/borders.js';
import type { Zone } from '../tlc/zones/zone.js';
import { featureColumn, inputsOf } from './features/features.js';
import type { OwnColumn } from './features/own-columns.js';
import { withRoutes, type Routes } from './features/routes.js';
import type { TripColumns, Input } from './features/trip-columns.js';
import { featureWords, type FeatureWords } from './features/words.js';
import { intervalsAround, type Intervals } from './intervals.js';
import { heldToTariff, rangeByTariff, type Metered } from './meter.js';
import type { PersonaModel } from './personas/model.js';
import { predictWith, type Predictor } from './predictor.js';
import type { RouteCharges } from './quote/route-charges.js';
import { type Target, ownColumnsOf } from './targets.js';

/** Raised whenever a model file changes so that an older taxilab would misread it. */
export const MODEL_FORMAT_VERSION = 2;

export const MODEL_NAMES = ['baseline', 'linear', 'forest', 'gbt'] as const;

export type ModelName = (typeof MODEL_NAMES)[number];

export const FITTERS = ['taxilab', 'mllib'] as const;

/** What fitted a model: taxilab's own kernels, or Spark's MLlib. */
export type FittedBy = (typeof FITTERS)[number];

/** The inputs whose commonest value stands in for one that isn't given. */
export const USUAL = ['passengers', 'vendor', 'payment_type', 'license'] as const;

/** What is checked before a trip is called unlike the training trips. */
export const RANGED = ['distance_miles', 'duration_min', 'speed_mph', 'passengers', 'fare', 'pickup_at'] as const;

/** What a service's training trips were like. */
export interface ServiceProfile {
  service: Service;
  /** Of all the training trips. */
  share: number;
  usual: Partial<Record<(typeof USUAL)[number], number>>;
  /** All but the rarest values lie within these. `pickup_at` is in days since 1970. */
  ranges: Partial<Record<(typeof RANGED)[number], [least: number, most: number]>>;
}

/** All that is needed to price and explain a trip, as plain JSON. */
export interface TripModel {
  formatVersion: number;
  target: Pick<Target, 'id' | 'name' | 'preTrip' | 'label' | 'needs' | 'column' | 'services' | 'own'>;
  /** The trips that it learnt from, for use after "trips", unless they were all of silver. */
  selection?: string;
  /** Of the trips that it was trained on. */
  fingerprint: string;
  synthetic: boolean;
  trainingRows: number;
  fittedBy: FittedBy;
  features: Feature[];
  /** How each of `predictors` was fitted. */
  settings: Record<string, unknown>;
  /** The one that predicts. */
  best: ModelName;
  /** Commonest service first. */
  profiles: ServiceProfile[];
  personas?: PersonaModel;
  zones: Zone[];
  /** To place coordinates by. Absent if there were no zone shapes. */
  borders?: Border[];
  intervals: Intervals;
  predictors: Record<ModelName, Predictor>;
  routes?: Routes;
  /** Of the pre-trip fare: what each route adds to a bill. */
  charges?: RouteCharges;
  /** Of the fare: the rates on which it did no better than the tariff's formula, which so prices them. */
  byFormula?: number[];
}

/** For each trip, the prediction and the ends of its 90% interval. NaN where the trip can't be priced. */
export type Predictions = Record<'prediction' | 'low' | 'high', Float64Array>;

/** What a trip needs must lie within these to be priced: from just above the first, up to the second. */
export const PRICEABLE = { distance_miles: [0, 1000], fare: [0, 10_000] } as const;

/** The model's features of some trips. */
export function featuresOf({ features, routes }: Pick<TripModel, 'features' | 'routes'>, trips: TripColumns): Dataset {
  const routed = routes ? withRoutes(trips, [{ routes, end: trips.rows }]) : trips;
  return { rows: trips.rows, features, columns: features.map(({ name }) => featureColumn(name, routed)) };
}

/** What a model reads of a trip: inputs, and columns of one's own. */
export function readsOf({ features, target }: TripModel): { inputs: Input[]; own: OwnColumn[] } {
  const names = features.map(({ name }) => name);
  const own = ownColumnsOf(target).filter(({ name }) => names.includes(name));
  return { inputs: inputsOf(names, own), own };
}

export function wordsOf({ target, zones }: TripModel): FeatureWords {
  return featureWords(ownColumnsOf(target), zones);
}

/** Predicts with the best of the model's predictors, held to the tariff. */
export async function predictTrips(
  model: TripModel,
  trips: TripColumns,
  options?: KernelOptions,
): Promise<Predictions> {
  const { prediction, low, high } = await boundsOf(model, trips, options);
  return { prediction, low, high };
}

/** `predictTrips`, with what nine in ten such trips stay under. */
export async function boundsOf(model: TripModel, trips: TripColumns, options?: KernelOptions): Promise<Bounded> {
  const data = featuresOf(model, trips);
  const learnt = await predictWith(model.predictors[model.best], data, options);
  const prediction = heldToTariff(model, trips, learnt);
  for (const input of model.target.needs) {
    const [least, most] = input === 'distance_miles' || input === 'fare' ? PRICEABLE[input] : [-Infinity, Infinity];
    trips.columns[input].forEach((value, row) => {
      if (!(value > least && value <= most)) prediction[row] = NaN;
    });
  }
  return boundsAround(model, { trips, data }, prediction, options);
}

type Bounded = Predictions & { most: Float64Array };

/** The intervals of predictions that have been held to the tariff. */
export async function boundsAround(
  model: Metered & Pick<TripModel, 'intervals'>,
  part: { trips: TripColumns; data: Dataset },
  prediction: Float64Array,
  options?: KernelOptions,
): Promise<Bounded> {
  const bounded = { prediction, ...(await intervalsAround(model.intervals, part, prediction, options)) };
  rangeByTariff(model, part.trips, bounded);
  return bounded;
}
