// Question 7: which trips a driver should seek, where and when.
import { InputError } from '../../../core/errors.js';
import { sqlNumber } from '../../../engine/dialect.js';
import type { GoldTable, Selection, Workspace } from '../../../lake/workspace.js';
import { RATE } from '../../../tlc/codes.js';
import { byService } from '../../../trips/groups.js';
import type { Estimate } from '../../../trips/resample.js';
import { MINUTES_FROM } from './duration-bins.js';
import { gapsByDays } from './gap.js';
import { queryGold, someOf, wholeSum, zoneLabel } from './shared.js';
import { DRIVER_SLOTS, EARNED, IS_WORK, shiftEdge } from './slots.js';
import { bestPaid, type BinWork, type HourWork, type SlotWork, type Work, leastLead, totalWork } from './work.js';

/** The records don't show the wait between fares, so it is a setting. */
const IDLE_MINUTES = 10;

export const DRIVER_EARNINGS: GoldTable = {
  name: 'driver_earnings',
  about: `Trips, minutes, dollars earned and dollars per hour (with ${IDLE_MINUTES} idle minutes a trip), by service, duration bin, pickup zone, weekend and hour.`,
  sql: () => `SELECT service, minutes_from, pickup_zone_id, ${zoneLabel('pickup')} AS pickup_zone, is_weekend, pickup_hour,
      trips, minutes, earned, 60 * earned / (minutes + ${IDLE_MINUTES} * trips) AS dollars_per_hour
    FROM (SELECT service, ${MINUTES_FROM} AS minutes_from, pickup_zone_id, pickup_zone, is_weekend, pickup_hour,
        count(*) AS trips, sum(duration_min) AS minutes, sum(${EARNED}) AS earned
      FROM silver WHERE ${IS_WORK} GROUP BY ALL)`,
};

/**
 * The fares that advice rests on. A negotiated fare is no price that a driver can expect, and its minutes are often
 * not the trip's. `way_back` is the way back, as long as the way out, unless the trip ends in regular trade or where it began.
 */
const FARES = `(SELECT *, CASE WHEN is_regular OR dropoff_zone = pickup_zone THEN 0 ELSE minutes END AS way_back
  FROM (SELECT service, pickup_at, is_weekend, pickup_hour, ${shiftEdge(0)} AS hour_from, ${MINUTES_FROM} AS minutes_from,
      ${zoneLabel('pickup')} AS pickup_zone, ${zoneLabel('dropoff')} AS dropoff_zone, duration_min AS minutes, ${EARNED} AS earned
    FROM silver WHERE ${IS_WORK} AND coalesce(rate_code, 0) <> ${RATE.negotiated}) AS fares
  LEFT JOIN (SELECT DISTINCT service, pickup_zone AS dropoff_zone, is_weekend, hour_from, is_regular FROM driver_slots WHERE is_regular) AS ends
  USING (service, dropoff_zone, is_weekend, hour_from))`;

const SUMS = 'count(*) AS trips, sum(minutes) AS minutes, sum(earned) AS earned, sum(way_back) AS way_back';

/** What some trips pay an hour beyond all their service's: with the next fare at hand, and with the way back. */
export type Lead<Group> = Group & { atHand: Estimate; withWayBack: Estimate };

/** All but `everyFare` leave out negotiated fares. */
export interface DriverEarnings {
  idleMinutes: number;
  everyFare: Omit<Work, 'way_back'>[];
  bins: BinWork[];
  /** Those with at least half the trips of the mean hour. */
  hours: HourWork[];
  /** Those with regular trade, by their `leastLead`, greatest first. */
  slots: SlotWork[];
  /** Each service's best-paid bin with the next fare at hand, and its first slot outside the airports. */
  bestBins: Lead<BinWork>[];
  bestSlots: Lead<SlotWork>[];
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
  return workspace.cached('driver-earnings', { idleMinutes }, () => studyEarnings(workspace, idleMinutes));
}

async function studyEarnings(workspace: Workspace, idleMinutes: number): Promise<DriverEarnings> {
  const everyFare = await queryGold<Omit<Work, 'way_back'>>(workspace, {
    what: 'The study of earnings',
    needs: ['duration_min', 'fare'],
    table: DRIVER_EARNINGS,
    sql: `SELECT service, ${wholeSum('trips')} AS trips, sum(minutes) AS minutes, sum(earned) AS earned FROM driver_earnings GROUP BY ALL`,
  });
  await workspace.gold(DRIVER_SLOTS);
  const bins = await workspace.query<BinWork>(
    `SELECT service, minutes_from, ${SUMS} FROM ${FARES} GROUP BY ALL ORDER BY minutes_from`,
  );
  someOf(bins, 'The study of earnings needs fares that were not negotiated.');
  const hours = await workspace.query<HourWork>(
    `SELECT * FROM (SELECT service, is_weekend, pickup_hour, ${SUMS} FROM ${FARES} WHERE pickup_hour IS NOT NULL GROUP BY ALL)
     QUALIFY trips >= avg(trips) OVER (PARTITION BY service, is_weekend) / 2 ORDER BY is_weekend, pickup_hour`,
  );
  const slot = 'service, pickup_zone, is_weekend, hour_from';
  const regular = await workspace.query<SlotWork>(
    `SELECT * FROM (SELECT ${slot}, ${SUMS} FROM ${FARES} GROUP BY ALL) AS sums
     JOIN (SELECT ${slot}, hour_to, at_airport, pickups_per_hour FROM driver_slots WHERE is_regular) AS trade USING (${slot}) ORDER BY ${slot}`,
  );
  const slots = byService(regular).map((own) => {
    const all = totalWork(bins.filter((bin) => bin.service === own[0].service));
    return bestPaid(own, idleMinutes, (slot) => leastLead(slot, all, idleMinutes));
  });

  const leadOf = async <Group extends Work>(group: Group, where: string): Promise<Lead<Group>> => {
    const all = `service = '${group.service}'`;
    const ratio = (minutes: string): [string, string] => ['60 * earned', `${minutes} + ${sqlNumber(idleMinutes)}`];
    const ratios = [ratio('minutes'), ratio('minutes + way_back')];
    const [atHand, withWayBack] = await gapsByDays(workspace, {
      from: FARES,
      ratios,
      first: `${all} AND ${where}`,
      second: all,
    });
    return { ...group, atHand, withWayBack };
  };
  const bestBins = [];
  for (const bin of byService(bins).flatMap((own) => bestPaid(own, idleMinutes).slice(0, 1))) {
    bestBins.push(await leadOf(bin, `minutes_from = ${bin.minutes_from}`));
  }
  const bestSlots = [];
  for (const best of slots.flatMap((own) => own.find((each) => !each.at_airport) ?? [])) {
    const zone = workspace.engine.dialect.text(best.pickup_zone);
    bestSlots.push(
      await leadOf(best, `pickup_zone = ${zone} AND is_weekend = ${best.is_weekend} AND hour_from = ${best.hour_from}`),
    );
  }
  return {
    idleMinutes,
    everyFare,
    bins: byService(bins).flat(),
    hours: byService(hours).flat(),
    slots: slots.flat(),
    bestBins,
    bestSlots,
  };
}
