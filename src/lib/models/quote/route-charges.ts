// What a route adds to a bill: its tolls, and the charged areas that it passes through.

import { MANHATTAN_ZONES, ZONE } from '../../tlc/codes.js';
import type { Service } from '../../tlc/services.js';
import { endInArea, type ZoneCharge } from '../../tlc/surcharges.js';
import type { Zone } from '../../tlc/zones/zone.js';
import { endsOf } from '../features/routes.js';

/** Learnt from the training trips, and stored with the pre-trip fare model. */
export interface RouteCharges {
  /** For every route by its number, the mean of its tolls at the latest prices: `usualToll` itself if nine trips in ten
   * pay just that. Empty if the trips record none. */
  tolls: number[];
  /** What one crossing usually cost on the latest trips. */
  usualToll: number;
  /** What it cost before a day, if the trips saw it rise. */
  earlier?: { before: number; toll: number };
  /** The routes on which most of a service's trips did otherwise than `likelyToEnter` says, and whether they paid. */
  paid: Partial<Record<Service, Partial<Record<ZoneCharge, Record<string, boolean>>>>>;
}

export type Tolls = Pick<RouteCharges, 'tolls' | 'usualToll'>;

/** The share of a route's trips that pay a toll, or NaN if that isn't known. */
export function tollChance(route: number, known?: Tolls): number {
  const mean = known?.tolls.at(route) ?? NaN;
  return mean === 0 ? 0 : Math.min(1, mean / (known?.usualToll ?? NaN));
}

/** A toll is given room to rise by so much in each span of so many days that has begun. It rose 6% in 2023. */
const RISE = { factor: 1.08, days: 730 };

/** A route's tolls on a day: their mean, and the least and most that nine trips in ten pay. */
export function tollsOn(charges: RouteCharges | undefined, route: number, day: number, lastLearnt: number) {
  const latest = charges?.tolls.at(route) ?? 0;
  if (!charges || latest === 0) return { mean: 0, least: 0, most: 0, isAverage: false };
  const { usualToll, earlier } = charges;
  const price = earlier && day < earlier.before ? earlier.toll : usualToll;
  const crossings = latest / (usualToll || latest);
  const mean = Math.round(crossings * (price || latest) * 100) / 100;
  // A toll is paid whole or not at all.
  const most = crossings > SELDOM ? Math.max(mean, Math.ceil(crossings) * price) : mean;
  const rise = RISE.factor ** Math.max(0, Math.ceil((day - lastLearnt) / RISE.days));
  return { mean, least: Math.floor(crossings) * price, most: most * rise, isAverage: crossings !== 1 };
}

/** A toll that fewer trips pay lies outside a 90% range. */
const SELDOM = 0.05;

/** Tells from the map and the tolls alone whether a route's trips enter a charge's area. */
export function likelyToEnter(zones: readonly Zone[], known?: Tolls) {
  const longIsland = new Set(zones.flatMap(({ id, borough }) => (/^(Brooklyn|Queens)$/.test(borough) ? id : [])));
  const crosses = (from: number, to: number) => MANHATTAN_ZONES.has(from) && from !== ROOSEVELT && longIsland.has(to);
  return (charge: ZoneCharge, service: Service, route: number): boolean => {
    const [pickup, dropoff] = endsOf(route);
    if (endInArea(charge, service, pickup, dropoff) !== 'no') return true;
    if (charge !== 'cbd_congestion_fee') return false;
    // Every bridge over the East River that has no toll lands in the priced area.
    const isFree = tollChance(route, known) < FREE_CROSSING && ![pickup, dropoff].includes(ZONE.laGuardia);
    return isFree && (crosses(pickup, dropoff) || crosses(dropoff, pickup));
  };
}

/** Roosevelt Island belongs to Manhattan, but is reached from Queens. */
const ROOSEVELT = 202;

/** Some who take a free bridge keep to the exempt highways, so well over half of a route's trips must take one. */
const FREE_CROSSING = 0.35;
