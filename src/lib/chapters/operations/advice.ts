// Questions 6 and 7: which trips pay, and what follows for a driver.
import type { TextTable } from '../../charts/table.js';
import { clock, count, decimal, money, percent, plural } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import { byService } from '../../trips/groups.js';
import { binLabel, type DurationBin } from './questions/duration-bins.js';
import type { DriverEarnings } from './questions/earnings.js';
import { FEWEST_TRIPS, KM_PER_MILE, someOf } from './questions/shared.js';
import { BUSY } from './questions/slots.js';
import {
  bestPaid,
  dollarsPerHour,
  payWithWayBack,
  totalWork,
  type BinWork,
  type SlotWork,
  type Work,
  leastLead,
} from './questions/work.js';
import { largestService, noClearGap, ofEachService, SERVICE_WORDS, serviceTable } from './words.js';

export const tripsOf = ({ minutes_from }: Pick<BinWork, 'minutes_from'>) =>
  minutes_from >= 60 ? 'trips of an hour or more' : `trips of ${binLabel(minutes_from)} minutes`;

const when = ({ is_weekend, hour_from, hour_to }: SlotWork) =>
  `${is_weekend ? 'weekends' : 'weekdays'} ${clock(hour_from)}–${clock(hour_to)}`;

/** The two columns of hourly pay, between which the truth lies. */
function payColumns<Row>(workOf: (row: Row) => Work | undefined, idleMinutes: number) {
  const column = (pay: typeof payWithWayBack) => (row: Row) => {
    const work = workOf(row);
    return money(work && work.trips >= FEWEST_TRIPS ? pay(work, idleMinutes) : null, 0);
  };
  return { 'Pay an hour': column(dollarsPerHour), 'With the way back': column(payWithWayBack) };
}

/** @param earnings Adds what each bin pays a driver. */
export function binTable(bins: readonly DurationBin[], earnings?: DriverEarnings): TextTable {
  const workOf = (row: DurationBin) =>
    earnings?.bins.find((bin) => bin.service === row.service && bin.minutes_from === row.minutes_from);
  return serviceTable(bins, {
    Minutes: (row) => binLabel(row.minutes_from),
    Trips: (row) => count(row.trips),
    'Mean mph': (row) => decimal(row.mean_kmh / KM_PER_MILE),
    'Miles a dollar': (row) => decimal(row.km_per_dollar && row.km_per_dollar / KM_PER_MILE, 3),
    ...payColumns(workOf, earnings?.idleMinutes ?? 0),
  });
}

/** Each service's places and times that outpay all its trips: one at an airport at most, so that the streets show too. */
export function slotTable({ slots, bins, idleMinutes }: DriverEarnings): TextTable {
  const services = byService(
    someOf(slots, `The ranking of places needs a zone with regular trade and ${FEWEST_TRIPS} trips.`),
  );
  const rows = services.flatMap((own): (Work & { slot?: SlotWork })[] => {
    const all = totalWork(bins.filter((bin) => bin.service === own[0].service));
    const paying = own.filter((slot) => leastLead(slot, all, idleMinutes) > 0);
    const airport = paying.find((slot) => slot.at_airport);
    const best = paying.filter((slot) => !slot.at_airport || slot === airport).slice(0, services.length > 1 ? 2 : 4);
    return [...best.map((slot) => ({ ...slot, slot })), all];
  });
  return serviceTable(rows, {
    'Pickup zone': ({ slot }) => slot?.pickup_zone ?? 'All trips',
    When: ({ slot }) => (slot ? when(slot) : ''),
    'Pickups an hour': ({ slot }) => (slot ? decimal(slot.pickups_per_hour, slot.pickups_per_hour < 1 ? 2 : 1) : ''),
    ...payColumns((row: Work) => row, idleMinutes),
  });
}

/** Which length of trip pays best, and whether that outlasts the way back. */
function lengthAdvice({ bestBins, idleMinutes }: DriverEarnings, own: BinWork[]): Markdown | undefined {
  const best = bestBins.find((bin) => bin.service === own[0].service);
  if (best === undefined || bestPaid(own, idleMinutes).length < 2) return undefined;
  const against = (pay: typeof payWithWayBack) =>
    [best, totalWork(own)].map((work) => money(pay(work, idleMinutes), 0));
  const [[rate, usual], [back, usualBack]] = [dollarsPerHour, payWithWayBack].map(against);
  const lead = md`With the next fare ${plural(idleMinutes, 'minute')} away, a ${SERVICE_WORDS[best.service]} driver earns most on **${tripsOf(best)}**: ${rate} an hour before costs, against ${usual} on all trips`;
  if (best.atHand.low <= 0) return md`${lead}, but that is ${noClearGap(best.atHand)}.`;
  return best.withWayBack.low > 0
    ? md`${lead}. They still lead with the empty way back, at ${back} against ${usualBack}.`
    : md`${lead}. With the empty way back that lead is gone, at ${back} against ${usualBack}.`;
}

/** The best street, if it pays clearly more than all trips do, with the way back and without. */
function placeAdvice({ bestSlots, idleMinutes }: DriverEarnings, all: Work): Markdown | undefined {
  const best = bestSlots.find((slot) => slot.service === all.service);
  if (best === undefined) return undefined;
  if (Math.min(best.atHand.low, best.withWayBack.low) <= 0) {
    return md`No street with regular trade pays clearly more than trips as they come.`;
  }
  const range = [payWithWayBack, dollarsPerHour].map((pay) => money(pay(best, idleMinutes), 0));
  return joinMarkdown([
    md`The best street with regular trade is in **${best.pickup_zone}** on ${when(best)}, at ${[...new Set(range)].join(' to ')} an hour.`,
    best.pickups_per_hour < BUSY &&
      md`These trips hold under ${BUSY} pickups an hour there, so that stands only if they are a sample.`,
  ]);
}

/** For each service: which trips to seek, the best street, how long an airport is worth, and what was left out. */
export function driverAdvice(earnings: DriverEarnings): Markdown {
  const { bins, slots, everyFare, idleMinutes } = earnings;
  return ofEachService(bins, (own) => {
    const all = totalWork(own);
    const airports = slots.filter((slot) => slot.service === all.service && slot.at_airport);
    const airport = airports.length > 0 ? totalWork(airports) : undefined;
    const worthWaiting = airport
      ? ((60 * airport.earned) / dollarsPerHour(all, idleMinutes) - airport.minutes) / airport.trips
      : 0;
    const every = everyFare.find((work) => work.service === all.service) ?? all;
    const negotiated = 1 - all.trips / every.trips;
    const hurried = bestPaid(own, 0).at(0);
    return joinMarkdown([
      bestPaid(own, idleMinutes).length < 2 && md`There are too few trips to advise on.`,
      placeAdvice(earnings, all),
      worthWaiting >= 1 && md`An airport fare is worth a wait of up to ${plural(Math.floor(worthWaiting), 'minute')}.`,
      hurried &&
        hurried !== bestPaid(own, idleMinutes)[0] &&
        md`With no wait between fares, ${tripsOf(hurried)} would pay best.`,
      negotiated >= 0.005 &&
        md`Counting the ${percent(negotiated)} of fares that were negotiated, all trips pay ${money(dollarsPerHour(every, idleMinutes), 0)} an hour.`,
    ]);
  });
}

export function earningsAnswer(earnings: DriverEarnings): Markdown | false {
  return lengthAdvice(earnings, largestService(earnings.bins)) ?? false;
}

/** For each service, the hourly pay of all its trips, negotiated ones included. */
export function hourlyPay({ everyFare, idleMinutes }: DriverEarnings): Record<string, number> {
  return Object.fromEntries(everyFare.map((work) => [`${work.service}HourlyPay`, dollarsPerHour(work, idleMinutes)]));
}
