// Question 7: which trips a driver should seek, where and when.
import { InputError } from '../../../core/errors.js';
import type { GoldTable, Selection } from '../../../lake/workspace.js';
import { AIRPORT_ZONES } from '../../../tlc/codes.js';
import { byService, groupsOf, ranked, sumOf } from '../../../trips/groups.js';
import { MINUTES_FROM } from './duration-bins.js';
import { queryGold, wholeSum, zoneLabel, type TripGroup } from './shared.js';

/** The records don't show the wait between fares, so it is a setting. */
const IDLE_MINUTES = 10;

/** A longer "trip" is nearly always a meter left running, and would swamp the hours worked. */
const LONGEST_MINUTES = 180;

/** Advice rests on at least this many trips, and on this share of the service's: a rare fare can't be sought. */
export const FEWEST_TRIPS = 30;
const LEAST_SHARE = 0.001;

/** Tolls, taxes and surcharges pass through a driver's hands. A for-hire driver gets the company's pay, not the fare. */
const EARNED = `(CASE WHEN service = 'fhvhv' THEN driver_pay ELSE fare END + coalesce(tip, 0))`;

function workBy(key: string): string {
  return `SELECT service, ${key}, pickup_zone_id, pickup_zone, is_weekend, pickup_hour,
      count(*) AS trips, sum(duration_min) AS minutes, sum(${EARNED}) AS earned
    FROM silver WHERE duration_min > 0 AND duration_min <= ${LONGEST_MINUTES} AND ${EARNED} IS NOT NULL GROUP BY ALL`;
}

export const DRIVER_EARNINGS: GoldTable = {
  name: 'driver_earnings',
  about: `Trips, minutes, dollars earned and dollars per hour (with ${IDLE_MINUTES} idle minutes a trip), by service, duration bin, pickup zone, weekend and hour.`,
  sql: () => `SELECT service, minutes_from, pickup_zone_id, ${zoneLabel('pickup')} AS pickup_zone, is_weekend, pickup_hour,
      trips, minutes, earned, 60 * earned / (minutes + ${IDLE_MINUTES} * trips) AS dollars_per_hour
    FROM (${workBy(`${MINUTES_FROM} AS minutes_from`)})`,
};

/** The hours at which the parts of a day begin and end. */
const SHIFT_EDGES = [0, 6, 10, 16, 20, 24];

function shiftEdge(offset: 0 | 1): string {
  const cases = SHIFT_EDGES.slice(1).map((end, at) => `WHEN pickup_hour < ${end} THEN ${SHIFT_EDGES[at + offset]}`);
  return `CASE ${cases.join(' ')} END`;
}

const SLOT = `coalesce(pickup_zone_id IN (${AIRPORT_ZONES.join()}), pickup_zone LIKE '%Airport') AS at_airport,
  is_weekend, ${shiftEdge(0)} AS hour_from, ${shiftEdge(1)} AS hour_to`;

const SUMS = `${wholeSum('trips')} AS trips, sum(minutes) AS minutes, sum(earned) AS earned`;

export const DRIVER_SLOTS: GoldTable = {
  name: 'driver_slots',
  about: 'Trips, minutes, dollars earned and days with trips, by service, pickup zone, weekend and part of the day.',
  sql: () => `SELECT service, ${zoneLabel('pickup')} AS pickup_zone, ${SLOT}, ${SUMS}, count(DISTINCT pickup_day) AS days
    FROM (${workBy('CAST(pickup_at AS DATE) AS pickup_day')}) WHERE pickup_day IS NOT NULL GROUP BY ALL`,
};

/** The sums over some trips. */
export interface Work extends TripGroup {
  minutes: number;
  earned: number;
}

export type BinWork = Work & { minutes_from: number };
export type HourWork = Work & { is_weekend: boolean; pickup_hour: number };
/** A zone in one part of the day, on weekdays or at weekends. */
export type SlotWork = Work & {
  pickup_zone: string;
  at_airport: boolean;
  is_weekend: boolean;
  hour_from: number;
  hour_to: number;
};

export interface DriverEarnings {
  idleMinutes: number;
  bins: BinWork[];
  hours: HourWork[];
  /** Those with regular trade, best paid first. */
  slots: SlotWork[];
  /** For each bin, the slot in which most of its trips start. */
  sources: (SlotWork & BinWork)[];
}

/** All dollars over all hours, each trip with its wait. A mean of the trips' own rates would favour the shortest. */
export function dollarsPerHour({ trips, minutes, earned }: Omit<Work, 'service'>, idleMinutes: number): number {
  return (60 * earned) / (minutes + idleMinutes * trips);
}

/** Several groups of one service as one. */
export function totalWork(groups: readonly Work[]): Work {
  const total = (key: Exclude<keyof Work, 'service'>) => sumOf(groups, (group) => group[key]);
  return { service: groups[0].service, trips: total('trips'), minutes: total('minutes'), earned: total('earned') };
}

/** The groups with enough trips to advise on, best paid first. */
export function bestPaid<Group extends Work>(groups: readonly Group[], idleMinutes: number): Group[] {
  const enough = groups.filter(({ trips }) => trips >= FEWEST_TRIPS);
  return ranked(enough, (group) => dollarsPerHour(group, idleMinutes));
}

/** @param options.idleMinutes The wait before each fare, from 0 up. Default 10. */
export async function driverEarnings(
  selection: Selection,
  { idleMinutes = IDLE_MINUTES } = {},
): Promise<DriverEarnings> {
  const workspace = await selection.resolve();
  if (!Number.isFinite(idleMinutes) || idleMinutes < 0) {
    throw new InputError(`idleMinutes can't be ${idleMinutes}.`, 'Give a number of minutes from 0 up.');
  }
  const sums = (keys: string, where = 'true') =>
    `SELECT service, ${keys}, ${SUMS} FROM driver_earnings WHERE ${where} GROUP BY ALL`;
  const bins = await queryGold<BinWork>(workspace, {
    what: 'The study of earnings',
    needs: ['duration_min', 'fare'],
    table: DRIVER_EARNINGS,
    sql: `${sums('minutes_from')} ORDER BY minutes_from`,
  });
  const hours = await workspace.query<HourWork>(
    `${sums('is_weekend, pickup_hour', 'pickup_hour IS NOT NULL')} ORDER BY is_weekend, pickup_hour`,
  );
  const order = 'pickup_zone, is_weekend, hour_from';
  const sources = await workspace.query<SlotWork & BinWork>(
    `SELECT * FROM (${sums(`minutes_from, pickup_zone, ${SLOT}`, 'pickup_zone IS NOT NULL AND pickup_hour IS NOT NULL')})
     QUALIFY row_number() OVER (PARTITION BY service, minutes_from ORDER BY trips DESC, ${order}) = 1`,
  );
  await workspace.gold(DRIVER_SLOTS);
  const slots = await workspace.query<DaysOfSlot>(
    `SELECT * FROM driver_slots WHERE pickup_zone IS NOT NULL ORDER BY ${order}`,
  );
  const best = byService(slots).flatMap((own) => bestPaid(withRegularTrade(own), idleMinutes));
  return { idleMinutes, bins, hours: byService(hours).flat(), slots: best, sources };
}

type DaysOfSlot = SlotWork & { days: number };

/**
 * The slots of one service that a driver can count on. A stadium pays well, but on few days: so a slot must have trips
 * on at least two thirds as many days as it would if they fell at random.
 */
function withRegularTrade(slots: DaysOfSlot[]): DaysOfSlot[] {
  const least = LEAST_SHARE * totalWork(slots).trips;
  return groupsOf(slots, (slot) => slot.is_weekend).flatMap((alike) => {
    const allDays = Math.max(...alike.map((slot) => slot.days));
    const byChance = (trips: number) => allDays * (1 - Math.exp(-trips / allDays));
    return alike.filter(({ trips, days }) => trips >= least && days >= (2 / 3) * byChance(trips));
  });
}
