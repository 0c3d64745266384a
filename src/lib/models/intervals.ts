// Locally weighted split conformal prediction (Lei, G'Sell, Rinaldo, Tibshirani and Wasserman, 2018): one model says
// how large a trip's error tends to be, and held-out trips say what multiple of that covers nine in ten.

import type { Dataset } from '../ml/dataset.js';
import type { KernelOptions } from '../ml/kernels/options.js';
import type { TripColumns } from './features/trip-columns.js';
import { scoresOf, type Regressor, within, type Range } from './predictor.js';

/** The share of trips that an interval is meant to hold. */
export const INTERVAL_LEVEL = 0.9;

export interface Intervals {
  /** The logarithm of a trip's usual error, in units of `roughError`. */
  spread: Regressor;
  /** The multiple of the usual error that an interval reaches to each side. Null if too few trips were held out. */
  reach: number | null;
  /** The same for each group that had enough trips to be calibrated alone (Vovk, 2012). */
  reachByGroup: Record<string, number>;
  /** What the ends are held within. */
  range?: Range;
}

/** Errors grow with the amount. That much is known before any fit, and is all that a small file can tell. */
export function roughError(prediction: number): number {
  return Math.sqrt(1 + Math.abs(prediction));
}

/** How large each trip's error tends to be. */
export async function usualErrors(
  spread: Regressor,
  data: Dataset,
  predictions: Float64Array,
  options?: KernelOptions,
): Promise<Float64Array> {
  return (await scoresOf(spread, data, options)).map((score, row) => Math.exp(score) * roughError(predictions[row]));
}

/** Each trip's group, as a number: its service, and its rate code if the model knows that. */
export function groupsOf({ columns }: TripColumns, data: Dataset): Float32Array {
  const knowsRate = data.features.some(({ name }) => name === 'rate_code');
  return columns.service.map((service, row) => service * 1000 + (knowsRate ? columns.rate_code[row] || 0 : 0));
}

/** The ends of each trip's interval; NaN if the model has no intervals. */
export async function intervalsAround(
  { spread, reach, reachByGroup, range }: Intervals,
  { trips, data }: { trips: TripColumns; data: Dataset },
  predictions: Float64Array,
  options?: KernelOptions,
): Promise<{ low: Float64Array; high: Float64Array }> {
  const groups = groupsOf(trips, data);
  const own = new Map(Object.entries(reachByGroup).map(([group, value]) => [Number(group), value]));
  const errors = await usualErrors(spread, data, predictions, options);
  const margins = errors.map((error, row) => error * (own.get(groups[row]) ?? reach ?? NaN));
  return {
    low: predictions.map((prediction, row) => within(prediction - margins[row], range)),
    high: predictions.map((prediction, row) => within(prediction + margins[row], range)),
  };
}
