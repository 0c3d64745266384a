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
  const figureOf = (drawn: typeof days) => {
    const totals = names.map((name) => [name, drawn.reduce((sum, day) => sum + day[name], 0)]);
    return figure(Object.fromEntries(totals) as Record<Sum, number>);
  };
  const random = seededRandom();
  const draw = () => figureOf(days.map(() => days[randomInteger(random, days.length)]));
  const draws = Float64Array.from({ length: days.length < FEWEST_DAYS ? 0 : RESAMPLES }, draw)
    .filter(Number.isFinite)
    .sort();
  const value = figureOf(days);
  if (draws.length < RESAMPLES * 0.9) return { value, low: -Infinity, high: Infinity };
  const [low, high] = [0.025, 0.975].map((share) => draws[Math.round(share * (draws.length - 1))]);
  return { value, low, high };
}

/** True if a difference stands clear of zero. */
export function isClear({ low, high }: Estimate): boolean {
  return low > 0 || high < 0;
}
