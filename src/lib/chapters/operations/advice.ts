// Questions 6 and 7: which trips pay, and what follows for a driver.
import { byService, ranked } from '../../trips/groups.js';
import { binLabel, type DurationBin } from './questions/duration-bins.js';
import { bestPaid, dollarsPerHour, FEWEST_TRIPS, totalWork } from './questions/earnings.js';
import type { BinWork, DriverEarnings, SlotWork } from './questions/earnings.js';
import { someOf } from './questions/shared.js';
import type { TextTable } from '../../charts/table.js';
import { count, decimal, listOf, money, percent, plural, clock } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import { ofEachService, SERVICE_WORDS, serviceTable, thinAside } from './words.js';

/** The waits, in minutes, at which the ranking is tried besides the chosen one. */
const OTHER_WAITS = [0, 5, 10, 20, 30];

const tripsOf = ({ minutes_from }: Pick<BinWork, 'minutes_from'>) =>
  minutes_from >= 60 ? 'trips of an hour or more' : `trips of ${binLabel(minutes_from)} minutes`;

const when = ({ is_weekend, hour_from, hour_to }: SlotWork) =>
  `${is_weekend ? 'weekends' : 'weekdays'} ${clock(hour_from)}–${clock(hour_to)}`;

export function binTable(bins: readonly DurationBin[]): TextTable {
  return serviceTable(bins, {
    Minutes: (row) => binLabel(row.minutes_from),
    Trips: (row) => count(row.trips),
    'Mean speed (km/h)': (row) => decimal(row.mean_kmh),
    'Km per dollar': (row) => decimal(row.km_per_dollar, 3),
  });
}

/** Sets the rider's best buy against the driver's best fare. */
export function bargainNote(bins: readonly DurationBin[], earnings: DriverEarnings): Markdown {
  return ofEachService(earnings.bins, (own) => {
    const paid = bestPaid(own, earnings.idleMinutes);
    const priced = bins.filter(
      (bin) => bin.service === own[0].service && bin.km_per_dollar !== null && bin.trips >= FEWEST_TRIPS,
    );
    const bargain = ranked(priced, (bin) => bin.km_per_dollar ?? 0).at(0);
    const place = paid.findIndex((bin) => bin.minutes_from === bargain?.minutes_from);
    if (paid.length < 2 || place < 0) return false;
    const rate = (bin: BinWork) => money(dollarsPerHour(bin, earnings.idleMinutes));
    const lead = md`a dollar goes furthest on ${tripsOf(paid[place])}${thinAside('durations', paid, own)}`;
    return place === 0
      ? md`${lead}, and at this wait they also pay the driver best, ${rate(paid[0])} an hour.`
      : md`${lead}, but they pay the driver ${rate(paid[place])} an hour, against ${rate(paid[0])} for ${tripsOf(paid[0])}.`;
  });
}

/** The best bin at each of several waits. */
export function waitTable({ bins, idleMinutes }: DriverEarnings): TextTable {
  const waits = [...new Set([...OTHER_WAITS, idleMinutes])].sort((a, b) => a - b);
  const rows = byService(bins).flatMap((own) =>
    waits.flatMap((wait) =>
      bestPaid(own, wait)
        .slice(0, 1)
        .map((best) => ({ ...best, wait, all: totalWork(own) })),
    ),
  );
  return serviceTable(someOf(rows, `The ranking needs a duration with ${FEWEST_TRIPS} trips.`), {
    'Idle minutes a trip': (row) => String(row.wait),
    'Best trips (minutes)': (row) => binLabel(row.minutes_from),
    'Their hourly pay': (row) => money(dollarsPerHour(row, row.wait)),
    'Hourly pay of all trips': (row) => money(dollarsPerHour(row.all, row.wait)),
  });
}

/** Each service's best-paid places and times: two at the airports at most, so that the streets show too. */
export function slotTable({ slots, idleMinutes }: DriverEarnings): TextTable {
  const best = byService(slots).flatMap((own) => {
    const airports = own.filter((slot) => slot.at_airport).slice(0, 2);
    return own.filter((slot) => !slot.at_airport || airports.includes(slot)).slice(0, 5);
  });
  return serviceTable(
    someOf(best, `The ranking of places needs a zone with ${FEWEST_TRIPS} trips in one part of the day.`),
    {
      'Pickup zone': (row) => row.pickup_zone,
      When: when,
      Trips: (row) => count(row.trips),
      'Mean minutes': (row) => decimal(row.minutes / row.trips),
      'Earned a trip': (row) => money(row.earned / row.trips),
      'Earned an hour': (row) => money(dollarsPerHour(row, idleMinutes)),
    },
  );
}

/** For each service: which trips to seek, where they are found, the best street, and how long an airport is worth. */
export function driverAdvice({ bins, slots, sources, idleMinutes }: DriverEarnings): Markdown {
  return ofEachService(bins, (own) => {
    const [{ service }] = own;
    const paid = bestPaid(own, idleMinutes);
    if (paid.length < 2) return md`there are too few trips to advise on.`;
    const [best] = paid;
    const all = totalWork(own);
    const usual = dollarsPerHour(all, idleMinutes);
    const source = sources.find(
      (slot) => slot.service === service && slot.minutes_from === best.minutes_from && slot.trips >= FEWEST_TRIPS,
    );
    const street = slots.find((slot) => slot.service === service && !slot.at_airport);
    const airports = slots.filter((slot) => slot.service === service && slot.at_airport);
    const airport = airports.length > 0 ? totalWork(airports) : undefined;
    const worthWaiting = airport ? ((60 * airport.earned) / usual - airport.minutes) / airport.trips : 0;
    return joinMarkdown([
      md`seek **${tripsOf(best)}**, which pay ${money(dollarsPerHour(best, idleMinutes), 0)} an hour against ${money(usual, 0)} for trips as they come.`,
      md`They are ${percent(best.trips / all.trips)} of trips${source ? `, and their commonest start is ${source.pickup_zone} on ${when(source)}` : ''}.`,
      street &&
        md`Taking every fare, the best place outside the airports is **${street.pickup_zone}** on ${when(street)}, at ${money(dollarsPerHour(street, idleMinutes), 0)} an hour.`,
      worthWaiting >= 1 &&
        md`An airport fare is worth a wait of up to ${plural(Math.floor(worthWaiting), 'minute')}; past that, ordinary work pays more.`,
    ]);
  });
}

export function earningsAnswer({ bins, idleMinutes }: DriverEarnings): Markdown | false {
  const best = byService(bins).flatMap((own) => {
    const paid = bestPaid(own, idleMinutes);
    if (paid.length < 2) return [];
    const [rate, usual] = [paid[0], totalWork(own)].map((work) => money(dollarsPerHour(work, idleMinutes), 0));
    return [
      md`a ${SERVICE_WORDS[own[0].service]} driver earns most on **${tripsOf(paid[0])}** (${rate} an hour before costs, against ${usual} on all trips)`,
    ];
  });
  const text = listOf(best.map((part) => part.text));
  return (
    best.length > 0 && md`With ${plural(idleMinutes, 'idle minute')} between fares, ${{ kind: 'markdown', text }}.`
  );
}

/** For each service, the hourly pay of all its trips. */
export function hourlyPay({ bins, idleMinutes }: DriverEarnings): Record<string, number> {
  return Object.fromEntries(
    byService(bins).map((own) => [`${own[0].service}HourlyPay`, dollarsPerHour(totalWork(own), idleMinutes)]),
  );
}
