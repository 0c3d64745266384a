// The sentences and tables that go with the charts of demand.
import { byService, groupsOf, ranked, sumOf } from '../../trips/groups.js';
import type { WeekCharges, WeekdayTrips } from './questions/days.js';
import { FEWEST_TRIPS } from './questions/earnings.js';
import type { Flow, ZonePickups } from './questions/flows.js';
import type { DemandForecast } from './questions/forecast.js';
import { withShares } from './charts/hours.js';
import type { TextTable } from '../../charts/table.js';
import { count, decimal, listOf, money, percent, plural, WEEKDAYS, clock } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import { ofEachService, SERVICE_WORDS, serviceTable, thinAside } from './words.js';

type Hours = readonly Flow<'pickup_hour'>[];

const busiestOf = <Row extends { trips: number; service: Hours[0]['service'] }>(own: Row[]) =>
  ranked(withShares([own]), (row) => row.trips);

export function hourlyNote(hours: Hours): Markdown {
  return ofEachService(hours, (own) => {
    const [peak] = busiestOf(own);
    const filled = own.filter((hour) => hour.mean_km !== null && hour.trips >= FEWEST_TRIPS);
    const longest = ranked(filled, (hour) => hour.mean_km ?? 0).at(0);
    return joinMarkdown([
      md`the busiest hour starts at ${clock(peak.pickup_hour)} and holds ${percent(peak.share)} of the trips.`,
      longest &&
        md`Trips are longest in the hour from ${clock(longest.pickup_hour)}, at ${decimal(longest.mean_km)} km on average${thinAside('hours', filled, own)}.`,
    ]);
  });
}

export function weekdayNote(weekdays: readonly WeekdayTrips[]): Markdown {
  return ofEachService(weekdays, (own) => {
    const days = ranked(own, (day) => day.trips_per_day);
    const [most, least] = [days[0], days[days.length - 1]].map(
      ({ weekday, trips_per_day: trips }) => `${decimal(trips, trips < 100 ? 1 : 0)} on a ${WEEKDAYS[weekday - 1]}`,
    );
    return md`mean daily trips run from ${least} to ${most}.`;
  });
}

export function zoneNote(pickups: readonly ZonePickups[]): Markdown {
  return ofEachService(pickups, (own) => {
    const zones = busiestOf(own);
    let covered = 0;
    const half = zones.findIndex((zone) => (covered += zone.share) >= 0.5) + 1;
    const top = zones.slice(0, 3).map((zone) => `${zone.pickup_zone} (${percent(zone.share)})`);
    return md`pickups are led by ${listOf(top)}. Of the ${plural(zones.length, 'zone')} with any, it takes ${count(half)} to make up half.`;
  });
}

export function chargesNote(weeks: readonly WeekCharges[]): Markdown {
  return ofEachService(weeks, (own) => {
    const years = groupsOf(own, (week) => week.monday.slice(0, 4));
    const recent = years[years.length - 1];
    const perTrip = (charge: 'extra' | 'mta_tax') =>
      money(sumOf(recent, (week) => week[charge]) / sumOf(recent, (week) => week.trips));
    return md`in ${plural(recent.length, 'whole week')} of ${recent[0].monday.slice(0, 4)}, the mean trip carried ${perTrip('extra')} of extras and ${perTrip('mta_tax')} of MTA tax.`;
  });
}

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

const tripsPerCell = ({ trips, zones, testWeeks }: DemandForecast) => trips / (zones * testWeeks * 7 * 24);

/** Below this many trips per zone and hour, nearly every count is zero, and an error says little. */
const THIN = 0.05;

export function forecastNote(forecasts: readonly DemandForecast[]): Markdown {
  return ofEachService(forecasts, ([forecast]) => {
    const { testFrom, testTo, zones, earlierWeeks, decay } = forecast;
    const weights =
      decay === 1 ? 'all earlier weeks count alike' : `each week counts ${decimal(decay)} times as much as the next`;
    return joinMarkdown([
      md`tested from ${testFrom} to ${testTo} on ${plural(zones, 'zone')}, which averaged ${decimal(tripsPerCell(forecast), 3)} pickups an hour each. Going by the ${earlierWeeks} weeks before, ${weights}.`,
      tripsPerCell(forecast) < THIN && md`These trips are too thin for a forecast by zone and hour to mean much.`,
    ]);
  });
}

export function demandAnswer(hours: Hours, pickups: readonly ZonePickups[] = []): Markdown {
  return joinMarkdown(
    byService(hours).map((own) => {
      const [{ service, pickup_hour }] = busiestOf(own);
      const zones = pickups.filter((zone) => zone.service === service);
      const where = busiestOf(zones)
        .slice(0, 1)
        .map((zone) => md`, and ${percent(zone.share, 0)} of pickups are in **${zone.pickup_zone}**, the busiest zone`);
      return md`Among ${SERVICE_WORDS[service]} trips, demand peaks in the hour from **${clock(pickup_hour)}**${joinMarkdown(where)}.`;
    }),
  );
}

export function forecastAnswer(forecasts: readonly DemandForecast[]): Markdown | false {
  const changes = forecasts
    .filter((forecast) => tripsPerCell(forecast) >= THIN && forecast.lastWeek.rmse > 0)
    .map(({ service, smoothed, lastWeek }) => {
      const change = smoothed.rmse / lastWeek.rmse - 1;
      return `${percent(Math.abs(change), 0)} ${change > 0 ? 'higher' : 'lower'} for ${SERVICE_WORDS[service]} trips`;
    });
  return (
    changes.length > 0 &&
    md`Forecasting each zone’s hourly pickups a week ahead from a weighted mean of earlier weeks, rather than from last week alone, gives an error (RMSE) that is **${listOf(changes)}**.`
  );
}
