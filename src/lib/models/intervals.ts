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
  /** Where errors are lopsided, these take the place of the reaches: by `cellsOf`, and under `ANY_BAND` for the rest. */
  tails?: Record<string, Tails>;
  /** What the ends are held within. */
  range?: Range;
}

/** The multiples of the usual error that reach an interval's ends, and what nine in ten trips stay under. */
export type Tails = [below: number, above: number, most: number];

/** The miles at which the bands of distance meet. */
const MILE_EDGES = [1, 2, 5, 10];

export const ANY_BAND = 9;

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

/** Each trip's group times ten, plus the band of its distance: before the trip, of its route's usual distance. */
export function cellsOf(trips: TripColumns, data: Dataset): Float32Array {
  const miles = data.columns.find((_, at) => /^(distance|route)_miles$/.test(data.features[at].name));
  return groupsOf(trips, data).map((group, row) => group * 10 + bandOf(miles?.[row] ?? NaN));
}

export function bandOf(miles: number): number {
  let band = 0;
  while (miles >= MILE_EDGES[band]) band++;
  return miles >= 0 ? band : ANY_BAND;
}

/** The ends of each trip's interval, and what at least nine in ten stay under. NaN if the model has no intervals. */
export async function intervalsAround(
  { spread, reach, reachByGroup, tails = {}, range }: Intervals,
  { trips, data }: { trips: TripColumns; data: Dataset },
  predictions: Float64Array,
  options?: KernelOptions,
): Promise<Record<'low' | 'high' | 'most', Float64Array>> {
  const cells = cellsOf(trips, data);
  const tailsIn = (cell: number): Tails => {
    const group = Math.floor(cell / 10);
    const even = group in reachByGroup ? reachByGroup[group] : (reach ?? NaN);
    const own = [cell, group * 10 + ANY_BAND];
    // Yellow and green cabs, services 0 and 1, share a meter, so either stands in for the other.
    const twin = group < 2000 ? own.map((key) => (key + 10_000) % 20_000) : [];
    const known = [...own, ...twin].find((key) => key in tails);
    return known === undefined ? [even, even, even] : tails[known];
  };
  const byCell = new Map([...new Set(cells)].map((cell) => [cell, tailsIn(cell)]));
  const errors = await usualErrors(spread, data, predictions, options);
  const end = (tail: number, sign: number) =>
    predictions.map((prediction, row) =>
      within(prediction + sign * errors[row] * (byCell.get(cells[row])?.[tail] ?? NaN), range),
    );
  return { low: end(0, -1), high: end(1, 1), most: end(2, 1) };
}
