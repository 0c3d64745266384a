// Shapley values of many trips, reduced to groups: small enough to store and draw, and free of single records.
import type { Feature } from '../../ml/dataset.js';
import { foldRanges } from '../../ml/validation/folds.js';
import { mean } from '../../ml/validation/metrics.js';

/** Trips to which a feature contributes about the same. */
export interface SwarmDot {
  contribution: number;
  /** Where their values of the feature rank, from 0 (lowest) to 1. Null for a category, or if most are missing. */
  rank: number | null;
}

/** Trips with about the same value of a feature. */
export interface DependenceGroup {
  /** Their mean value, or their category. Null is missing. */
  value: number | null;
  /** Their middle value, which unlike a mean is one that the feature can have. */
  median: number | null;
  trips: number;
  contribution: number;
  /** The 10th and 90th percentiles of their contributions. */
  low: number;
  high: number;
}

const DOTS = 100;
const BINS = 20;

/** Up to this many values of a feature are each a group of their own. */
export const FEW_VALUES = 12;

/** Cuts a list into at most `parts` runs of nearly equal length. */
export function runsOf<Item>(items: readonly Item[], parts: number): Item[][] {
  return foldRanges(items.length, Math.min(parts, items.length)).map(({ start, end }) => items.slice(start, end));
}

/** The rows that have each known value, lowest value first. */
function rowsByValue(values: Float32Array): number[][] {
  const rows = new Map<number, number[]>();
  values.forEach((value, row) => {
    if (!Number.isNaN(value) && !rows.get(value)?.push(row)) rows.set(value, [row]);
  });
  return [...rows].sort(([a], [b]) => a - b).map(([, same]) => same);
}

/** A hundred equal groups of trips, from the lowest contribution to the highest. */
export function swarmOf({ kind }: Feature, values: Float32Array, contributions: Float64Array): SwarmDot[] {
  const ranks = new Float64Array(values.length).fill(NaN);
  const tied = kind === 'numeric' ? rowsByValue(values) : [];
  let below = 0;
  const middles = tied.map(({ length }) => (below += length) - length / 2);
  // Stretched to reach both ends, or the commoner of two values would be neither low nor high.
  const [first, span] = [middles[0], middles[middles.length - 1] - middles[0]];
  tied.forEach((rows, at) => {
    for (const row of rows) ranks[row] = span > 0 ? (middles[at] - first) / span : 0.5;
  });
  const order = [...values.keys()].sort((a, b) => contributions[a] - contributions[b]);
  return runsOf(order, DOTS).map((rows) => {
    const ranked = rows.map((row) => ranks[row]).filter((rank) => !Number.isNaN(rank));
    return {
      contribution: mean(rows.map((row) => contributions[row])),
      rank: ranked.length * 2 > rows.length ? mean(ranked) : null,
    };
  });
}

/** The contribution in about twenty bins of a number, or at the commonest levels of a category. */
export function dependenceOf({ kind }: Feature, values: Float32Array, contributions: Float64Array): DependenceGroup[] {
  const tied = rowsByValue(values);
  const missing = [...values.keys()].filter((row) => Number.isNaN(values[row]));
  const groups =
    kind === 'category' ? [...tied, missing].sort((a, b) => b.length - a.length).slice(0, FEW_VALUES) : binsOf(tied);
  return groups
    .filter((rows) => rows.length > 0)
    .map((rows) => {
      const sorted = Float64Array.from(rows, (row) => contributions[row]).sort();
      const value = mean(rows.map((row) => values[row]));
      const [low, high] = [0.1, 0.9].map((share) => sorted[Math.round(share * (sorted.length - 1))]);
      const median = values[rows[rows.length >> 1]];
      const place = Number.isNaN(value) ? { value: null, median: null } : { value, median };
      return { ...place, trips: rows.length, contribution: mean(sorted), low, high };
    });
}

/** Joins neighbouring values into bins of a twentieth of the rows or more. Equal values are never parted. */
function binsOf(tied: number[][]): number[][] {
  if (tied.length <= FEW_VALUES) return tied;
  const least = tied.flat().length / BINS;
  const bins: number[][] = [];
  let open: number[] = [];
  for (const rows of tied) {
    open = open.concat(rows);
    if (open.length >= least) bins.push(open.splice(0));
  }
  return [...bins.slice(0, -1), [...(bins.at(-1) ?? []), ...open]];
}
