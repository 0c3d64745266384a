// Question 7: which trips a driver should seek, where and when.
import { InputError } from '../../../core/errors.js';
import type { GoldTable, Selection, Workspace } from '../../../lake/workspace.js';
import { byService } from '../../../trips/groups.js';
import { MINUTES_FROM } from './duration-bins.js';
import { daysOf, type Lead, leadOf, sumWork } from './fares.js';
import { queryGold, someOf, wholeSum, zoneLabel } from './shared.js';
import { DRIVER_SLOTS, earnedOf, isWork } from './slots.js';
import { bestPaid, type BinWork, type HourWork, type SlotWork, type Work, leastLead, totalWork } from './work.js';

/** The records don't show the wait between fares, so it is a setting. */
const IDLE_MINUTES = 10;

export const DRIVER_EARNINGS: GoldTable = {
  name: 'driver_earnings',
  about: `Trips, minutes, dollars earned and dollars per hour (with ${IDLE_MINUTES} idle minutes a trip), by service, duration bin, pickup zone, weekend and hour.`,
  sql: (
    trips,
  ) => `SELECT service, minutes_from, pickup_zone_id, ${zoneLabel('pickup')} AS pickup_zone, is_weekend, pickup_hour,
      trips, minutes, earned, 60 * earned / (minutes + ${IDLE_MINUTES} * trips) AS dollars_per_hour
    FROM (SELECT service, ${MINUTES_FROM} AS minutes_from, pickup_zone_id, pickup_zone, is_weekend, pickup_hour,
        count(*) AS trips, sum(duration_min) AS minutes, sum(${earnedOf(trips)}) AS earned
      FROM silver WHERE ${isWork(trips)} GROUP BY ALL)`,
};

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
  const { bins, hours, regular } = await sumWork(workspace);
  someOf(bins, 'The study of earnings needs fares that were not negotiated.');
  const slots = byService(regular).map((own) => {
    const all = totalWork(bins.filter((bin) => bin.service === own[0].service));
    return bestPaid(own, idleMinutes, (slot) => leastLead(slot, all, idleMinutes));
  });

  const topBins = byService(bins).flatMap((own) => bestPaid(own, idleMinutes).slice(0, 1));
  const topSlots = slots.flatMap((own) => own.find((each) => !each.at_airport) ?? []);
  const days = await daysOf(workspace, topBins, topSlots);
  return {
    idleMinutes,
    everyFare,
    bins: byService(bins).flat(),
    hours: byService(hours).flat(),
    slots: slots.flat(),
    bestBins: topBins.map((bin) => leadOf(bin, days, 'in_bin', idleMinutes)),
    bestSlots: topSlots.map((slot) => leadOf(slot, days, 'in_slot', idleMinutes)),
  };
}
