import { percent } from '../../../core/format.js';
import type { Service } from '../../../tlc/services.js';
import { ranked, sumOf } from '../../../trips/groups.js';
import { TOP_PERCENT } from './gold.js';
import type { TipsByPercent } from './tipping.js';

/** A habit is the choice of at least this share of the trips, and this many. Chance alone gives a percentage under 1%. */
const LEAST = { share: 0.03, trips: 30 };
const MOST_HABITS = 4;

export interface Habits {
  service: Service;
  trips: number;
  /** The commonest first, with the shares of trips within one cent of it and five. No tip is 0%. */
  common: { percent: number; share: number; nearShare: number }[];
}

/** The percentages of the bill that one service's riders give most often. */
export function habitsOf(rows: readonly TipsByPercent[]): Habits {
  const trips = sumOf(rows, (row) => row.trips);
  const common = ranked(rows, (row) => row.exact_trips)
    .filter((row) => row.tip_percent < TOP_PERCENT && row.exact_trips >= Math.max(LEAST.trips, LEAST.share * trips))
    .slice(0, MOST_HABITS)
    .map((row) => ({ percent: row.tip_percent, share: row.exact_trips / trips, nearShare: row.near_trips / trips }));
  return { service: rows[0].service, trips, common };
}

/** `44% of card riders tip exactly 20% of the bill`. @param amongOthers Whether to say which cabs. */
export function habitHeadline({ service, common: [first] }: Habits, amongOthers: boolean): string {
  const riders = service === 'fhvhv' ? 'for-hire riders' : `card riders${amongOthers ? ` in ${service} cabs` : ''}`;
  const none = `leave no tip ${service === 'fhvhv' ? 'in the app' : 'on the card'}`;
  return `${percent(first.share, 0)} of ${riders} ${first.percent === 0 ? none : `tip exactly ${first.percent}% of the bill`}`;
}
