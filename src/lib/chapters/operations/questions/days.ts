// Trips and charges day by day, and what follows from them by weekday and by week.
import { dayOf } from '../../../core/days.js';
import { requireColumns } from '../../../lake/require-columns.js';
import type { GoldTable, Workspace, Selection } from '../../../lake/workspace.js';
import { byService, groupsOf, sumOf } from '../../../trips/groups.js';
import { HOURLY_TOTALS } from './hourly-totals.js';
import { monthlySummary } from './periods.js';
import { queryGold, someOf, type TripGroup, wholeSum } from './shared.js';

export const DAILY_TOTALS: GoldTable = {
  name: 'daily_totals',
  about: 'Trips, pickups, and the sums of tolls, extras and MTA tax, by service and day.',
  from: [HOURLY_TOTALS],
  sql: () => `SELECT service, pickup_day, weekday, ${wholeSum('trips')} AS trips, ${wholeSum('pickups')} AS pickups,
      sum(tolls) AS tolls, sum(extra) AS extra, sum(mta_tax) AS mta_tax
    FROM hourly_totals GROUP BY ALL`,
};

export interface Day extends TripGroup {
  /** `2023-01-31` */
  pickup_day: string;
  weekday: number;
  tolls: number | null;
  extra: number | null;
  mta_tax: number | null;
  /** The trips that the charges are of. */
  cleaned_trips: number;
}

export type WeekdayTrips = TripGroup & { weekday: number; trips_per_day: number };
export type DayTolls = TripGroup & { pickup_day: string; tolls: number; mean_of_30: number | null };
export type WeekCharges = TripGroup & { monday: string; extra: number; mta_tax: number };

/** The days with trips, in the months that the files cover, in order. */
export async function dailyTotals(workspace: Workspace): Promise<Day[]> {
  const covered = new Set((await monthlySummary(workspace)).map(({ service, period }) => service + period));
  const sql = `SELECT service, pickup_day, weekday, pickups AS trips, trips AS cleaned_trips, tolls, extra, mta_tax
    FROM daily_totals ORDER BY pickup_day`;
  const days = await queryGold<Day>(workspace, { what: 'The view by day', needs: [], table: DAILY_TOTALS, sql });
  return days.filter(({ service, pickup_day }) => covered.has(service + pickup_day.slice(0, 7)));
}

/** Each weekday's trips, and their mean over the days of that name. A service needs all seven. */
export async function weekdayTrips(selection: Selection): Promise<WeekdayTrips[]> {
  const workspace = await selection.resolve();
  const weekdays = byService(await dailyTotals(workspace)).flatMap((days) => {
    const groups = groupsOf(
      days.toSorted((a, b) => a.weekday - b.weekday),
      (day) => day.weekday,
    );
    return (groups.length < 7 ? [] : groups).map((group) => {
      const trips = sumOf(group, (day) => day.trips);
      return { service: group[0].service, weekday: group[0].weekday, trips, trips_per_day: trips / group.length };
    });
  });
  return someOf(weekdays, 'The view by weekday needs trips on all seven.');
}

/** Each day's tolls, with the mean of the 30 days that end on it where all of those have trips. */
export async function dailyTolls(selection: Selection): Promise<DayTolls[]> {
  const workspace = await selection.resolve();
  requireColumns(workspace, 'The view of tolls', 'tolls');
  const known = (await dailyTotals(workspace)).filter((day) => day.tolls !== null);
  const tolls = byService(known).flatMap((days) =>
    (days.length < 7 ? [] : days).map(({ service, trips, pickup_day, tolls }, at) => {
      const isWhole = at >= 29 && dayOf(pickup_day) - dayOf(days[at - 29].pickup_day) === 29;
      const mean_of_30 = isWhole ? sumOf(days.slice(at - 29, at + 1), (day) => day.tolls) / 30 : null;
      return { service, trips, pickup_day, tolls: tolls ?? 0, mean_of_30 };
    }),
  );
  return someOf(tolls, 'The view of tolls needs at least seven days.');
}

/** Extras and MTA tax in each week from Monday to Sunday. Part of a week would pass for a slump, and is left out. */
export async function weeklyCharges(selection: Selection): Promise<WeekCharges[]> {
  const workspace = await selection.resolve();
  requireColumns(workspace, 'The view of extras and tax', 'extra', 'mta_tax');
  const known = (await dailyTotals(workspace)).filter((day) => day.extra !== null && day.mta_tax !== null);
  const charges = byService(known).flatMap((days) => {
    const weeks = groupsOf(days, (day) => dayOf(day.pickup_day) - day.weekday).filter((week) => week.length === 7);
    return (weeks.length < 2 ? [] : weeks).map((week) => ({
      service: week[0].service,
      monday: week[0].pickup_day,
      trips: sumOf(week, (day) => day.cleaned_trips),
      extra: sumOf(week, (day) => day.extra),
      mta_tax: sumOf(week, (day) => day.mta_tax),
    }));
  });
  return someOf(charges, 'The view of extras and tax needs at least two whole weeks.');
}
