// 90% intervals from the misses of earlier forecasts, as in split conformal prediction (Lei et al., 2018).
import { groupsOf } from '../../trips/groups.js';
import { quantile } from './counts.js';

export const COVERAGE = 0.9;

/** An earlier forecast. Those of one `kind` are about as hard: a holiday, say, or a third week ahead. */
export interface Miss {
  expected: number;
  actual: number;
  kind: number;
}

export type Interval = (expected: number, kind: number) => [low: number, high: number];

/** Forecasts are sorted by size into bands of at least this many, each spanning a factor of 1.5 or more. */
const BAND = 150;
const FEWEST = 20;
/** The reach that chance alone needs, since the root of a Poisson count has a deviation of a half. */
const POISSON_REACH = 1.645 / 2;

/** How far an interval must reach, in square roots, to hold a count. Within half a count it holds at once. */
function reachOf({ expected, actual }: Miss): number {
  const root = Math.sqrt(expected);
  return Math.max(0, Math.sqrt(Math.max(0, actual - 0.5)) - root, root - Math.sqrt(actual + 0.5));
}

/** The least of the values that a further one would stay within nine times in ten. */
const bound = (values: number[]) => quantile(values, Math.min(1, COVERAGE * (1 + 1 / values.length)));

export function intervalsFrom(misses: readonly Miss[]): Interval {
  const sorted = misses
    .filter(({ expected, actual }) => expected > 0 && actual >= 0)
    .sort((a, b) => a.expected - b.expected);
  // With next to no record, allow for chance and a miss of a quarter.
  if (sorted.length < FEWEST) return (expected) => around(expected, Math.hypot(POISSON_REACH, Math.sqrt(expected) / 8));
  const bands: Miss[][] = [[]];
  sorted.forEach((miss, at) => {
    const band = bands[bands.length - 1];
    const isFull = band.length >= BAND && sorted.length - at >= BAND && miss.expected >= 1.5 * band[0].expected;
    if (isFull) bands.push([miss]);
    else band.push(miss);
  });
  const reaches = bands.map((band) => bound(band.map(reachOf)));
  // A band that mostly holds zeros says nothing of how much harder one kind is than another.
  const scaled = bands.flatMap((band, at) =>
    reaches[at] < 0.3 ? [] : band.map((miss) => ({ kind: miss.kind, reach: reachOf(miss) / reaches[at] })),
  );
  const kinds = groupsOf(scaled, ({ kind }) => kind).filter((group) => group.length >= FEWEST);
  const factors = new Map(kinds.map((group) => [group[0].kind, bound(group.map(({ reach }) => reach))]));
  return (expected, kind) => {
    const at = Math.max(
      0,
      bands.findLastIndex(([first]) => first.expected <= expected),
    );
    // Beyond any earlier forecast, a miss is taken to grow in proportion.
    const growth = Math.sqrt(Math.max(1, expected / sorted[sorted.length - 1].expected));
    return around(expected, reaches[at] * growth * (factors.get(kind) ?? 1));
  };
}

/** Whole counts, but for an end that would leave out the forecast itself. */
function around(expected: number, reach: number): [number, number] {
  if (expected === 0) return [0, 0];
  const root = Math.sqrt(expected);
  const low = Math.max(0, Math.ceil(Math.max(0, root - reach) ** 2 - 0.5));
  return [Math.min(expected, low), Math.max(expected, Math.floor((root + reach) ** 2 + 0.5))];
}
