import { randomInteger, seededRandom } from '../core/random.js';

/** A figure, and the range in which 95% of its resamples fall. */
export interface Estimate {
  value: number;
  low: number;
  high: number;
}

const RESAMPLES = 1000;
/** The resamples of fewer days than this are too alike to tell how far a figure may be off. */
const FEWEST_DAYS = 8;

/**
 * A percentile bootstrap over whole days, since the trips of one day share its weather and traffic (Efron and
 * Tibshirani, 1993). With too few days the range is infinite.
 * @param days A row of sums for each day, in the order of the days.
 * @param figure Computes the figure from the totals of those sums: `(sum) => sum.tips / sum.fares`.
 */
export function resampleDays<Sum extends string>(
  days: readonly Record<Sum, number>[],
  figure: (totals: Record<Sum, number>) => number,
): Estimate {
  const names = Object.keys(days.at(0) ?? {}) as Sum[];
  const columns = names.map((name) => Float64Array.from(days, (day) => day[name]));
  const drawn = Uint32Array.from(days.keys());
  const figureOfDrawn = () => {
    const totals = columns.map((column, at) => [names[at], sumAt(column, drawn)]);
    return figure(Object.fromEntries(totals) as Record<Sum, number>);
  };
  const value = figureOfDrawn();
  const random = seededRandom();
  const draw = () => {
    for (let at = 0; at < drawn.length; at++) drawn[at] = randomInteger(random, days.length);
    return figureOfDrawn();
  };
  const draws = Float64Array.from({ length: days.length < FEWEST_DAYS ? 0 : RESAMPLES }, draw)
    .filter(Number.isFinite)
    .sort();
  if (draws.length < RESAMPLES * 0.9) return { value, low: -Infinity, high: Infinity };
  const [low, high] = [0.025, 0.975].map((share) => draws[Math.round(share * (draws.length - 1))]);
  return { value, low, high };
}

function sumAt(values: Float64Array, places: Uint32Array): number {
  let sum = 0;
  for (let at = 0; at < places.length; at++) sum += values[places[at]];
  return sum;
}

/** True if a difference stands clear of zero. */
export function isClear({ low, high }: Estimate): boolean {
  return low > 0 || high < 0;
}
