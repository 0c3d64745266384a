import type { Chart } from '../../../charts/chart.js';
import { plot } from '../../../charts/plot/plot.js';
import { clock, count, WEEKDAYS } from '../../../core/format.js';
import { groupsOf, ranked, sumOf } from '../../../trips/groups.js';
import type { WeekdayTrips } from '../questions/days.js';
import type { Flow } from '../questions/flows.js';
import { FEWEST_TRIPS, KM_PER_MILE, type TripGroup } from '../questions/shared.js';
import { largestService, SERVICE_WORDS, capital } from '../words.js';
import { plotServices, stacked } from './panels.js';

export const HOURS = Array.from({ length: 24 }, (_, hour) => hour);

/** Each row with its share of its group's trips. */
export function withShares<Row extends TripGroup>(groups: readonly Row[][]): (Row & { share: number })[] {
  return groups.flatMap((group) => {
    const trips = sumOf(group, (row) => row.trips);
    return group.map((row) => ({ ...row, share: row.trips / trips }));
  });
}

/** The trips of each hour, busiest first. */
function byHour(flows: readonly Flow<'pickup_hour'>[]) {
  const hours = groupsOf(flows, (flow) => flow.pickup_hour).map((own) => ({
    hour: own[0].pickup_hour,
    trips: sumOf(own, (flow) => flow.trips),
  }));
  return ranked(hours, (hour) => hour.trips);
}

export const busiestHour = (flows: readonly Flow<'pickup_hour'>[]) => clock(byHour(flows)[0].hour);

/** A few trips have no peak, and nor have the first hours of a file. */
export function hasPeak(flows: readonly Flow<'pickup_hour'>[]): boolean {
  const hours = byHour(flows);
  return hours.length >= 12 && hours[0].trips >= FEWEST_TRIPS;
}

/** Volume, fare and distance by hour, with a line for each `name`. */
export function hoursChart(title: string, flows: readonly (Flow<'pickup_hour'> & { name: string })[]): Chart {
  const text = {
    title,
    subtitle: `A share is of the line’s own pickups. A mean needs ${FEWEST_TRIPS} trips.`,
    alt: 'Line charts by hour of pickup: the share of pickups, the mean fare and the mean distance.',
  };
  const rows = withShares(groupsOf(flows, (flow) => flow.name)).map((flow) => ({
    ...flow,
    miles: flow.mean_km && flow.mean_km / KM_PER_MILE,
  }));
  const measures = [
    ['Pickups', 'share', 'Share of the day'],
    ['Mean fare', 'mean_fare', 'Dollars'],
    ['Mean distance', 'miles', 'Miles'],
  ] as const;
  const parts = measures.flatMap(([heading, y, yTitle]): [string, Chart][] => {
    const drawn = rows.filter((row) => row[y] !== null && (y === 'share' || row.trips >= FEWEST_TRIPS));
    if (drawn.length === 0) return [];
    return [[heading, plot(drawn, { ...text, mark: 'line', x: 'pickup_hour', y, color: 'name', yTitle, sort: false })]];
  });
  return stacked(text, parts, 110);
}

/** @param weekdays Puts each weekday's mean pickups beside its name. */
export function weekdayHoursChart(
  flows: readonly Flow<'weekday' | 'pickup_hour'>[],
  weekdays: readonly WeekdayTrips[] = [],
): Chart {
  const rows = withShares(groupsOf(flows, (flow) => flow.service + String(flow.weekday))).map((flow) => {
    const daily = weekdays.find(({ service, weekday }) => service === flow.service && weekday === flow.weekday);
    return {
      ...flow,
      name: WEEKDAYS[flow.weekday - 1].slice(0, 3) + (daily ? ` (${count(daily.trips_per_day)})` : ''),
      share_of_the_day: flow.share,
    };
  });
  const own = largestService(flows);
  const peaks = groupsOf(own, (flow) => flow.weekday > 5)
    .filter(hasPeak)
    .map((days) => `${busiestHour(days)} ${days[0].weekday > 5 ? 'at weekends' : 'on weekdays'}`);
  return plotServices(rows, {
    mark: 'heatmap',
    x: 'pickup_hour',
    y: 'name',
    color: 'share_of_the_day',
    sort: false,
    yTitle: weekdays.length > 0 ? 'Day (mean pickups)' : 'Day',
    title:
      peaks.length === 0
        ? 'Pickups through the week'
        : `${capital(SERVICE_WORDS[own[0].service])} peaks: ${peaks.join(', ')}`,
    alt: 'A heatmap of the share of each weekday’s pickups that fall in each hour.',
  });
}
