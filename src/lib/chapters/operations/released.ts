// What only the notebooks of earlier releases call.
import type { Chart } from '../../charts/chart.js';
import { named } from '../../charts/panels.js';
import { plot } from '../../charts/plot/plot.js';
import type { TextTable } from '../../charts/table.js';
import { count, decimal, money, percent, WEEKDAYS } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import { byService, ranked } from '../../trips/groups.js';
import { tripsOf } from './advice.js';
import { periodTable } from './business.js';
import { chargesChart } from './charts/calendar.js';
import { hoursChart } from './charts/hours.js';
import { plotServices } from './charts/panels.js';
import type { WeekCharges, WeekdayTrips } from './questions/days.js';
import { binLabel, type DurationBin } from './questions/duration-bins.js';
import type { DriverEarnings } from './questions/earnings.js';
import type { Flow, ZonePickups } from './questions/flows.js';
import type { DemandForecast } from './questions/forecast.js';
import type { PartyDistance } from './questions/passengers.js';
import type { PeriodSummary } from './questions/periods.js';
import { FEWEST_TRIPS, KM_PER_MILE, someOf } from './questions/shared.js';
import type { LargeTipShare } from './questions/tip-shares.js';
import { bestPaid, dollarsPerHour, type Work } from './questions/work.js';
import { boroughLines, hourlyNote } from './when.js';
import { zoneNote } from './where.js';
import { largestService, ofEachService, serviceTable } from './words.js';

const titled = (title: string) => ({ title, alt: `${title}.` });

/** @deprecated `yearTable` takes the months too. */
export function monthTable(months: readonly PeriodSummary[]): TextTable {
  const services = byService(months);
  return periodTable(services.flatMap((own) => own.slice(-24 / services.length)));
}

/** @deprecated Use `plot`. */
export function monthlyChart(months: readonly PeriodSummary[]): Chart {
  const drawn = someOf(
    byService(months)
      .filter((own) => own.length > 1)
      .flat(),
    'The chart by month needs more than one.',
  );
  return plotServices(drawn, { ...titled('Trips in each month'), mark: 'line', x: 'period', y: 'trips' });
}

/** @deprecated Use `passengersNote`. */
export function passengersChart(parties: readonly PartyDistance[]): Chart {
  const rows = named(parties).map((party) => ({ ...party, mean_miles: party.mean_km / KM_PER_MILE }));
  return plot(rows, {
    ...titled('Mean distance by number of passengers'),
    mark: 'bar',
    x: 'passengers',
    y: 'mean_miles',
    color: 'name',
  });
}

/** @deprecated Use `demandByHour`. */
export function hourlyChart(flows: readonly Flow<'pickup_hour'>[]): Chart {
  return hoursChart('Trips, fare and distance through the day', named(flows));
}

/** @deprecated Use `demandByHour`. */
export function boroughHourlyChart(flows: readonly Flow<'pickup_borough' | 'pickup_hour'>[]): Chart {
  const lines = someOf(
    boroughLines(largestService(flows)),
    `The view by borough and hour needs a borough with ${24 * FEWEST_TRIPS} pickups.`,
  );
  return hoursChart(`${named(lines)[0].name} trips through the day, by borough of pickup`, lines);
}

/** @deprecated Use `demandByHour` and `pickupsByPlace`. */
export function demandAnswer(hours: readonly Flow<'pickup_hour'>[], pickups: readonly ZonePickups[] = []): Markdown {
  return joinMarkdown([
    hourlyNote(largestService(hours)),
    zoneNote(pickups.filter((zone) => zone.service === largestService(hours)[0].service)),
  ]);
}

/** @deprecated `weekdayHoursChart` takes the weekdays too. */
export function weekdayChart(weekdays: readonly WeekdayTrips[]): Chart {
  return plotServices(weekdays, {
    ...titled('Trips on an average day'),
    mark: 'bar',
    x: 'weekday',
    y: 'trips_per_day',
  });
}

/** @deprecated `weekdayHoursChart` takes the weekdays too. */
export function weekdayNote(weekdays: readonly WeekdayTrips[]): Markdown {
  return ofEachService(weekdays, (own) => {
    const days = ranked(own, (day) => day.trips_per_day).map(
      (day) => `${count(day.trips_per_day)} on a ${WEEKDAYS[day.weekday - 1]}`,
    );
    return md`Mean daily trips run from ${days[days.length - 1]} to ${days[0]}.`;
  });
}

/** @deprecated It is the title of `chargesChart`. */
export function chargesNote(weeks: readonly WeekCharges[]): Markdown {
  return ofEachService(weeks, (own) => md`${chargesChart(own).title}.`);
}

/** @deprecated `forecastNote` gives the errors. */
export function forecastTable(forecasts: readonly DemandForecast[]): TextTable {
  const rows = forecasts.flatMap(({ service, lastWeek, smoothed }) => [
    { service, name: 'Same hour last week', ...lastWeek },
    { service, name: 'Smoothed', ...smoothed },
  ]);
  return serviceTable(rows, {
    Forecast: (row) => row.name,
    RMSE: (row) => decimal(row.rmse, 3),
    MAE: (row) => decimal(row.mae, 3),
  });
}

/** @deprecated `tipShareTable` takes the large tips too. */
export function largeTipTable(large: readonly LargeTipShare[]): TextTable {
  return serviceTable(large, {
    'Of all trips': (row) => percent(row.share_of_all),
    'Of card trips': (row) => percent(row.share_of_card),
    'Of tipped trips': (row) => percent(row.share_of_tipped),
  });
}

function withPay<Group extends Work>(groups: readonly Group[], idleMinutes: number) {
  const enough = someOf(
    groups.filter(({ trips }) => trips >= FEWEST_TRIPS),
    `The chart of earnings needs groups of ${FEWEST_TRIPS} trips.`,
  );
  return named(enough).map((group) => ({ ...group, hourly_pay: dollarsPerHour(group, idleMinutes) }));
}

/** @deprecated `binTable` takes the earnings too. */
export function binEarningsChart({ bins, idleMinutes }: DriverEarnings): Chart {
  const rows = withPay(bins, idleMinutes).map((bin) => ({ ...bin, minutes: binLabel(bin.minutes_from) }));
  return plot(rows, {
    ...titled('Hourly pay by the length of the trip'),
    mark: 'bar',
    x: 'minutes',
    y: 'hourly_pay',
    color: 'name',
    sort: false,
  });
}

/** @deprecated Use `slotTable`. */
export function hourEarningsChart({ hours, idleMinutes }: DriverEarnings): Chart {
  const text = {
    ...titled('Hourly pay through the day'),
    subtitle: 'Quiet hours, when the wait is longer, are left out.',
  };
  return plotServices(withPay(hours, idleMinutes), {
    ...text,
    mark: 'line',
    x: 'pickup_hour',
    y: 'hourly_pay',
    color: 'is_weekend',
  });
}

/** @deprecated `binTable` takes the earnings too. */
export function bargainNote(bins: readonly DurationBin[], { bins: work, idleMinutes }: DriverEarnings): Markdown {
  return ofEachService(bins, (own) => {
    const bargain = ranked(
      own.filter((bin) => bin.trips >= FEWEST_TRIPS),
      (bin) => bin.km_per_dollar ?? 0,
    ).at(0);
    const paid = work.find((bin) => bin.service === bargain?.service && bin.minutes_from === bargain.minutes_from);
    return (
      paid &&
      md`A dollar goes furthest on ${tripsOf(paid)}, which pay the driver ${money(dollarsPerHour(paid, idleMinutes))} an hour.`
    );
  });
}

/** @deprecated Give `driverEarnings` another `idleMinutes`. */
export function waitTable({ bins, idleMinutes }: DriverEarnings): TextTable {
  const waits = [...new Set([0, 5, 10, 20, 30, idleMinutes])].sort((a, b) => a - b);
  const rows = byService(bins).flatMap((own) =>
    waits.flatMap((wait) =>
      bestPaid(own, wait)
        .slice(0, 1)
        .map((best) => ({ ...best, wait })),
    ),
  );
  return serviceTable(someOf(rows, `The ranking needs a duration with ${FEWEST_TRIPS} trips.`), {
    'Idle minutes a trip': (row) => String(row.wait),
    'Best trips (minutes)': (row) => binLabel(row.minutes_from),
    'Their hourly pay': (row) => money(dollarsPerHour(row, row.wait)),
  });
}
