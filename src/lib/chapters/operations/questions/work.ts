// What some trips pay a driver by the hour.
import { ranked, sumOf } from '../../../trips/groups.js';
import { FEWEST_TRIPS, type TripGroup } from './shared.js';

/** The sums over some trips. */
export interface Work extends TripGroup {
  minutes: number;
  earned: number;
  /** The minutes of driving back without a rider. */
  way_back: number;
}

export type BinWork = Work & { minutes_from: number };
export type HourWork = Work & { is_weekend: boolean; pickup_hour: number };
export type SlotWork = Work & {
  pickup_zone: string;
  at_airport: boolean;
  is_weekend: boolean;
  hour_from: number;
  hour_to: number;
  pickups_per_hour: number;
};

/** All dollars over all hours, each trip with its wait. A mean of the trips' own rates would favour the shortest. */
export function dollarsPerHour({ trips, minutes, earned }: Omit<Work, 'way_back'>, idleMinutes: number): number {
  return (60 * earned) / (minutes + idleMinutes * trips);
}

export function payWithWayBack(work: Work, idleMinutes: number): number {
  return dollarsPerHour({ ...work, minutes: work.minutes + work.way_back }, idleMinutes);
}

/** The share by which some trips outpay all: the lesser of that with the way back and that without. */
export function leastLead(some: Work, all: Work, idleMinutes: number): number {
  return Math.min(...[dollarsPerHour, payWithWayBack].map((pay) => pay(some, idleMinutes) / pay(all, idleMinutes) - 1));
}

/** Several groups of one service as one. */
export function totalWork(groups: readonly Work[]): Work {
  const total = (key: Exclude<keyof Work, 'service'>) => sumOf(groups, (group) => group[key]);
  const [trips, minutes, earned, way_back] = (['trips', 'minutes', 'earned', 'way_back'] as const).map(total);
  return { service: groups[0].service, trips, minutes, earned, way_back };
}

/** The groups with enough trips to advise on, best paid first. */
export function bestPaid<Group extends Work>(
  groups: readonly Group[],
  idleMinutes: number,
  pay: typeof payWithWayBack = dollarsPerHour,
): Group[] {
  const enough = groups.filter(({ trips }) => trips >= FEWEST_TRIPS);
  return ranked(enough, (group) => pay(group, idleMinutes));
}
