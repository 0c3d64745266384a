import { LacksData } from '../../../core/errors.js';
import { requireColumns } from '../../../lake/require-columns.js';
import type { Selection } from '../../../lake/workspace.js';
import type { Service } from '../../../tlc/services.js';
import { byService, groupsOf, sumOf } from '../../../trips/groups.js';
import { resampleDays, type Estimate } from '../../../trips/resample.js';
import { tipsOf } from './gold.js';

/** SQL that is true of some trips, false of those that they are set against, and null of the rest. */
const COMPARISONS = {
  rush: 'CASE WHEN NOT is_weekend AND pickup_hour BETWEEN 6 AND 19 THEN pickup_hour >= 16 END',
  weekend: 'is_weekend',
  long: 'CASE WHEN distance_miles >= 8 THEN true WHEN distance_miles < 2 THEN false END',
};

export type Comparison = keyof typeof COMPARISONS;

/** Groups are compared only if each has this many trips. */
export const ENOUGH_TRIPS = 100;

type Sums = Record<'trips' | 'tips' | 'fares' | 'bills', number>;

/** One service's tips on some trips and on others. */
export interface TipComparison {
  service: Service;
  comparison: Comparison;
  some: Sums;
  others: Sums;
  /** The first group's tips as a share of its fares, and of its bills, less the second's. */
  difference: Record<'fares' | 'bills', Estimate>;
}

type Day = Sums & { service: Service; comparison: Comparison; day: string | null; chosen: boolean };

function total(days: readonly Day[], chosen: boolean): Sums {
  const sum = (name: keyof Sums) => sumOf(days, (day) => (day.chosen === chosen ? day[name] : 0));
  return { trips: sum('trips'), tips: sum('tips'), fares: sum('fares'), bills: sum('bills') };
}

function compare(rows: readonly Day[]): TipComparison {
  const days = groupsOf(rows, ({ day }) => day).map((own) => [total(own, true), total(own, false)]);
  const over = (base: 'fares' | 'bills') =>
    resampleDays(
      days.map(([some, others]) => ({
        tips: some.tips,
        base: some[base],
        otherTips: others.tips,
        otherBase: others[base],
      })),
      (sum) => sum.tips / sum.base - sum.otherTips / sum.otherBase,
    );
  const { service, comparison } = rows[0];
  const difference = { fares: over('fares'), bills: over('bills') };
  return { service, comparison, some: total(rows, true), others: total(rows, false), difference };
}

/** Tips in the weekday rush, at weekends and on long trips, against the others', with intervals from resampling days. */
export async function compareGenerosity(selection: Selection): Promise<TipComparison[]> {
  const workspace = await selection.resolve();
  requireColumns(workspace, 'The study of tips', 'tip', 'fare');
  const comparisons = Object.keys(COMPARISONS) as Comparison[];
  const sides = comparisons.map((name) => `${COMPARISONS[name]} AS is_${name}`);
  const cells = await workspace.query<Omit<Day, 'comparison' | 'chosen'> & Record<`is_${Comparison}`, boolean | null>>(
    `SELECT service, CAST(pickup_day AS STRING) AS day, ${comparisons.map((name) => `is_${name}`).join()}, trips, tips, fares, bills
     FROM (SELECT service, CAST(pickup_at AS DATE) AS pickup_day, ${sides.join()},
         count(*) AS trips, sum(tip) AS tips, sum(fare) AS fares, sum(bill) AS bills
       FROM ${tipsOf(workspace)} WHERE is_recorded AND bill > 0 GROUP BY ALL) AS sums
     ORDER BY day NULLS LAST, 3, 4, 5`,
  );
  const rows = comparisons.flatMap((comparison) =>
    cells.flatMap((cell): Day | [] => {
      const chosen = cell[`is_${comparison}`];
      return chosen === null ? [] : { ...cell, comparison, chosen };
    }),
  );
  const found = byService(rows)
    .flatMap((own) => groupsOf(own, ({ comparison }) => comparison).map(compare))
    .filter(({ some, others }) => Math.min(some.trips, others.trips) >= ENOUGH_TRIPS);
  if (found.length > 0) return found;
  throw new LacksData(
    `Comparing generosity takes ${ENOUGH_TRIPS} trips on each side, with a recorded tip and a total.`,
    'Name more trips with --data.',
  );
}
