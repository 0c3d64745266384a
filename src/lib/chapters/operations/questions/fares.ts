// The scans behind the advice to drivers.
import type { Workspace } from '../../../lake/workspace.js';
import { RATE } from '../../../tlc/codes.js';
import { groupsOf, sumOf } from '../../../trips/groups.js';
import { resampleDays, type Estimate } from '../../../trips/resample.js';
import { MINUTES_FROM } from './duration-bins.js';
import { PICKUP_DAY, wholeSum, zoneLabel } from './shared.js';
import { earnedOf, isWork, shiftEdge } from './slots.js';
import type { BinWork, HourWork, SlotWork, Work } from './work.js';

/**
 * The fares that advice rests on. A negotiated fare is no price that a driver can expect, and its minutes are often
 * not the trip's. `way_back` is the way back, as long as the way out, unless the trip ends in regular trade or where it began.
 */
const faresOf = (
  trips: Workspace,
) => `(SELECT *, CASE WHEN is_regular OR dropoff_zone = pickup_zone THEN 0 ELSE minutes END AS way_back
  FROM (SELECT service, pickup_at, is_weekend, pickup_hour, ${shiftEdge(0)} AS hour_from, ${MINUTES_FROM} AS minutes_from,
      ${zoneLabel('pickup')} AS pickup_zone, ${zoneLabel('dropoff')} AS dropoff_zone, duration_min AS minutes, ${earnedOf(trips)} AS earned
    FROM silver WHERE ${isWork(trips)} AND coalesce(rate_code, 0) <> ${RATE.negotiated}) AS fares
  LEFT JOIN (SELECT DISTINCT service, pickup_zone AS dropoff_zone, is_weekend, hour_from, is_regular FROM driver_slots WHERE is_regular) AS ends
  USING (service, dropoff_zone, is_weekend, hour_from))`;

const SUMS = 'count(*) AS trips, sum(minutes) AS minutes, sum(earned) AS earned, sum(way_back) AS way_back';

/** What some trips pay an hour beyond all their service's: with the next fare at hand, and with the way back. */
export type Lead<Group> = Group & { atHand: Estimate; withWayBack: Estimate };

/** The fares' sums by duration, by hour and by regular slot, in one scan. */
export async function sumWork(workspace: Workspace) {
  type Keys = Omit<BinWork & HourWork & SlotWork, keyof Work>;
  const slot = 'service, pickup_zone, is_weekend, hour_from';
  const rows = await workspace.query<Work & { [Key in keyof Keys]: Keys[Key] | null }>(
    `SELECT * FROM (
       SELECT ${slot}, minutes_from, pickup_hour, ${wholeSum('trips')} AS trips, sum(minutes) AS minutes, sum(earned) AS earned, sum(way_back) AS way_back
       FROM (SELECT ${slot}, minutes_from, pickup_hour, ${SUMS} FROM ${faresOf(workspace)} GROUP BY ALL) AS finest
       GROUP BY GROUPING SETS ((service, minutes_from), (service, is_weekend, pickup_hour), (${slot}))) AS sums
     LEFT JOIN (SELECT ${slot}, hour_to, at_airport, pickups_per_hour FROM driver_slots WHERE is_regular) AS trade USING (${slot})
     ORDER BY ${slot}, minutes_from, pickup_hour`,
  );
  /** The rows that have the last of these keys. */
  const by = <Key extends keyof Keys>(...keys: Key[]) =>
    rows
      .filter((row) => row[keys[keys.length - 1]] !== null)
      .map((row) => {
        const names = ['service', ...keys, 'trips', 'minutes', 'earned', 'way_back'] as const;
        return Object.fromEntries(names.map((name) => [name, row[name]])) as unknown as Work & Pick<Keys, Key>;
      });
  const dayTypes = groupsOf(by('is_weekend', 'pickup_hour'), (hour) => `${hour.service} ${hour.is_weekend}`);
  return {
    bins: by('minutes_from'),
    hours: dayTypes.flatMap((own) =>
      own.filter(({ trips }) => trips >= sumOf(own, (hour) => hour.trips) / own.length / 2),
    ),
    regular: by('pickup_zone', 'is_weekend', 'hour_from', 'hour_to', 'at_airport', 'pickups_per_hour'),
  };
}

type DayWork = Work & { day: string | null; in_bin: boolean | null; in_slot: boolean | null };

/** Each day's sums, apart for the fares that are in one of these bins or slots. */
export function daysOf(workspace: Workspace, bins: readonly BinWork[], slots: readonly SlotWork[]): Promise<DayWork[]> {
  const { dialect } = workspace.engine;
  const anyOf = (tests: string[]) => ['service IS NULL', ...tests].map((test) => `(${test})`).join(' OR ');
  const inBin = bins.map((bin) => `service = '${bin.service}' AND minutes_from = ${bin.minutes_from}`);
  const inSlot = slots.map(
    ({ service, pickup_zone, is_weekend, hour_from }) =>
      `service = '${service}' AND pickup_zone = ${dialect.text(pickup_zone)} AND is_weekend = ${is_weekend} AND hour_from = ${hour_from}`,
  );
  return workspace.query<DayWork>(
    `SELECT service, ${PICKUP_DAY} AS day, ${anyOf(inBin)} AS in_bin, ${anyOf(inSlot)} AS in_slot, ${SUMS}
     FROM ${faresOf(workspace)} GROUP BY ALL ORDER BY day NULLS LAST, in_bin, in_slot`,
  );
}

export function leadOf<Group extends Work>(
  group: Group,
  rows: readonly DayWork[],
  flag: 'in_bin' | 'in_slot',
  idleMinutes: number,
): Lead<Group> {
  const days = groupsOf(
    rows.filter(({ service }) => service === group.service),
    ({ day }) => day,
  );
  const lead = (minutesOf: (work: Work) => number) => {
    const pay = (some: readonly Work[]) => [
      60 * sumOf(some, (work) => work.earned),
      sumOf(some, (work) => minutesOf(work) + idleMinutes * work.trips),
    ];
    const sums = days.map((all) => {
      const [[earned, minutes], [allEarned, allMinutes]] = [pay(all.filter((work) => work[flag])), pay(all)];
      return { earned, minutes, allEarned, allMinutes };
    });
    return resampleDays(sums, (sum) => sum.earned / sum.minutes - sum.allEarned / sum.allMinutes);
  };
  return { ...group, atHand: lead((work) => work.minutes), withWayBack: lead((work) => work.minutes + work.way_back) };
}
