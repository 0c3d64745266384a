import { from } from 'arquero';
import { REACH, type FareRange, type Fence } from '../../../lake/clean/fences.js';
import { requireColumns } from '../../../lake/require-columns.js';
import type { Selection } from '../../../lake/workspace.js';
import type { Service } from '../../../tlc/services.js';
import type { DataTable } from '../../../trips/data-table.js';
import { byService, groupsOf, sumOf } from '../../../trips/groups.js';
import { BINS } from '../../../trips/measures.js';
import { quantileOf } from './frequencies.js';
import { FARE_COUNTS } from './gold.js';

/** The default quantile of the clipping rule, and the textbook's. */
const WIDE = 0.01;
export const QUARTILE = 0.25;

/** A pair of fences, and what lies outside it. */
export interface FenceEffect extends Fence {
  /** True if silver was clipped at these fences. */
  applied: boolean;
  dropped: number;
  /** The dropped trips' share of all fare dollars. */
  droppedFareShare: number;
  /** Trips on the JFK flat rate, and those of them that are dropped. */
  jfkTrips: number;
  jfkDropped: number;
}

export interface FenceComparison {
  service: Service;
  /** The fences that cleaning used, unless it used quartiles or none: then the default ones. */
  wide: FenceEffect;
  quartile: FenceEffect;
  /** Trips before clipping, by fare. */
  bins: { from: number; to: number; trips: number }[];
}

type FareCount = { service: Service; fare: number; trips: number; jfk: number };
/** Any Arquero table. */
type Rows = { objects(): object[] };
type Drawn = Omit<Fence, 'before' | 'after'>;

/**
 * For each service and share, the fares at that `quantile` from either end: `lowQuantile` and `highQuantile`.
 * @param counts The `trips` of each `service` that paid each `fare`.
 */
export function fareQuantiles(counts: Rows, shares: readonly number[]): DataTable {
  return from(quantilesOf(counts.objects() as FareCount[], shares)) as DataTable;
}

function quantilesOf(counts: readonly FareCount[], shares: readonly number[]) {
  return byService(counts.toSorted((a, b) => a.fare - b.fare)).flatMap((own) => {
    const fares = { values: own.map(({ fare }) => fare), trips: own.map(({ trips }) => trips) };
    return shares.map((quantile) => ({
      service: own[0].service,
      quantile,
      lowQuantile: quantileOf(fares, quantile),
      highQuantile: quantileOf(fares, 1 - quantile),
    }));
  });
}

/**
 * What two pairs of fences drop from each service's fares before clipping.
 * @param fences `fareQuantiles` of two shares, the wider first, with the columns `low` and `high`. By default cleaning's
 * own, and those of the quartiles.
 */
export async function compareFences(selection: Selection, fences?: Rows): Promise<FenceComparison[]> {
  const workspace = await selection.resolve();
  requireColumns(workspace, 'Clipping of fares', 'fare');
  await workspace.gold(FARE_COUNTS);
  const counts = await workspace.query<FareCount>(
    'SELECT service, fare, trips, jfk_rate_trips AS jfk FROM fare_counts ORDER BY fare',
  );
  const used = workspace.intake.fences;
  const drawn = (fences?.objects() as Drawn[] | undefined) ?? usualFences(counts, used);
  const { width } = BINS.fare;
  return byService(counts).map((own) => {
    const { service } = own[0];
    const pairs = drawn.filter((fence) => fence.service === service);
    const [wide, quartile] = [pairs[0], pairs[pairs.length - 1]].map((fence) => effectOf(fence, own, used));
    const bins = groupsOf(own, ({ fare }) => Math.floor(fare / width)).map((fares) => {
      const start = Math.floor(fares[0].fare / width) * width;
      return { from: start, to: start + width, trips: sumOf(fares, ({ trips }) => trips) };
    });
    return { service, wide, quartile, bins };
  });
}

/** Cleaning drew its fences from whole files, so a selection's own quantiles can't stand in for them. */
function usualFences(counts: readonly FareCount[], used: readonly Fence[]): Drawn[] {
  const wide = used.find(({ quantile }) => quantile !== QUARTILE)?.quantile ?? WIDE;
  return quantilesOf(counts, [wide, QUARTILE]).map((row) => {
    const reach = REACH * (row.highQuantile - row.lowQuantile);
    const own = used.find(({ service, quantile }) => service === row.service && quantile === row.quantile);
    return own ?? { ...row, low: row.lowQuantile - reach, high: row.highQuantile + reach };
  });
}

function effectOf(drawn: Drawn, counts: readonly FareCount[], used: readonly Fence[]): FenceEffect {
  const same = used.find(
    ({ service, low, high }) => service === drawn.service && Math.hypot(low - drawn.low, high - drawn.high) < 1e-9,
  );
  // Fares lie on a fence to the cent, so its last digit decides whether they stay.
  const { low, high } = same ?? drawn;
  const inside = counts.filter(({ fare }) => fare >= low && fare <= high);
  const outside = (of: (row: FareCount) => number) => sumOf(counts, of) - sumOf(inside, of);
  const dollars = ({ fare, trips }: FareCount) => fare * trips;
  return {
    ...drawn,
    before: rangeOf(counts),
    after: rangeOf(inside),
    applied: same?.quantile === drawn.quantile,
    dropped: outside(({ trips }) => trips),
    droppedFareShare: outside(dollars) / (sumOf(counts, dollars) || 1),
    jfkTrips: sumOf(counts, ({ jfk }) => jfk),
    jfkDropped: outside(({ jfk }) => jfk),
  };
}

function rangeOf(counts: readonly FareCount[]): FareRange {
  return { rows: sumOf(counts, ({ trips }) => trips), min: counts.at(0)?.fare ?? NaN, max: counts.at(-1)?.fare ?? NaN };
}
