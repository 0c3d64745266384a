// Question 1: how many trips, when, and for how much, in each month and year.
import type { GoldTable, Workspace, Selection } from '../../../lake/workspace.js';
import { HOURLY_TOTALS } from './hourly-totals.js';
import { queryGold, wholeSum, type TripGroup } from './shared.js';

export interface PeriodSummary extends TripGroup {
  /** `2023-01`, or `2023`. */
  period: string;
  /** Days with any trip. */
  days: number;
  /** ISO, with the most trips in all. The earliest wins a tie, here and below. */
  busiest_weekday: number;
  /** With the most trips a day: a month has five of some weekdays and four of the others. */
  busiest_weekday_per_day: number;
  busiest_hour: number | null;
  /** Among trips that record at least one. */
  mean_passengers: number | null;
  paid_per_trip: number | null;
  /** All that was paid on trips that record passengers, over all their passengers. */
  paid_per_passenger: number | null;
}

function summarySql(period: string): string {
  const ofRiders = (term: string) => `sum(CASE WHEN passengers > 0 THEN ${term} END)`;
  return `WITH periods AS (SELECT *, ${period} AS period FROM hourly_totals
    ), totals AS (
      SELECT service, period, ${wholeSum('trips')} AS trips, ${wholeSum('pickups')} AS pickups, count(DISTINCT pickup_day) AS days,
        ${ofRiders('passengers * trips')} / ${ofRiders('trips')} AS mean_passengers,
        sum(paid) / nullif(sum(paid_trips), 0) AS paid_per_trip,
        ${ofRiders('paid')} / nullif(${ofRiders('passengers * paid_trips')}, 0) AS paid_per_passenger
      FROM periods GROUP BY ALL
    ), best_days AS (
      SELECT service, period, max_by(weekday, trips * 10 - weekday) AS busiest_weekday,
        max_by(weekday, trips / days - weekday * 1e-6) AS busiest_weekday_per_day
      FROM (SELECT service, period, weekday, sum(pickups) AS trips, count(DISTINCT pickup_day) AS days FROM periods GROUP BY ALL)
      GROUP BY ALL
    ), best_hours AS (
      SELECT service, period, max_by(pickup_hour, trips * 100 - pickup_hour) AS busiest_hour
      FROM (SELECT service, period, pickup_hour, sum(pickups) AS trips FROM periods GROUP BY ALL) GROUP BY ALL
    )
    SELECT * FROM totals JOIN best_days USING (service, period) JOIN best_hours USING (service, period)`;
}

const CONTENTS =
  'Trips, pickups, busiest weekday and hour, passengers, and paid per trip and per passenger, by service and';

export const MONTHLY_SUMMARY: GoldTable = {
  name: 'monthly_summary',
  about: `${CONTENTS} month.`,
  from: [HOURLY_TOTALS],
  sql: ({ engine }) => summarySql(engine.dialect.yearMonth('pickup_day')),
};

export const YEARLY_SUMMARY: GoldTable = {
  name: 'yearly_summary',
  about: `${CONTENTS} year.`,
  from: [HOURLY_TOTALS],
  sql: () => summarySql('CAST(year(pickup_day) AS STRING)'),
};

/** A month with under this share of the trips of the month beside it is only that month's spill-over. */
const STRAY_SHARE = 0.01;

/** The months that the files cover, in order. A few trips just over a file's edge make no month. */
export async function monthlySummary(selection: Selection): Promise<PeriodSummary[]> {
  const workspace = await selection.resolve();
  const months = await read(workspace, MONTHLY_SUMMARY);
  const number = ({ period }: PeriodSummary) => Number(period.slice(0, -3)) * 12 + Number(period.slice(-2));
  const spillsOver = (from: PeriodSummary, into: PeriodSummary) =>
    from.service === into.service &&
    Math.abs(number(from) - number(into)) === 1 &&
    into.trips < from.trips * STRAY_SHARE;
  return months.filter((month) => !months.some((other) => spillsOver(other, month)));
}

/** The years of those months. */
export async function yearlySummary(selection: Selection): Promise<PeriodSummary[]> {
  const workspace = await selection.resolve();
  const months = await monthlySummary(workspace);
  return (await read(workspace, YEARLY_SUMMARY)).filter((year) =>
    months.some(({ service, period }) => service === year.service && period.startsWith(year.period)),
  );
}

async function read(workspace: Workspace, table: GoldTable): Promise<PeriodSummary[]> {
  const sql = `SELECT * FROM ${table.name} ORDER BY period`;
  const rows = await queryGold<PeriodSummary & { pickups: number }>(workspace, {
    what: 'The summary by month',
    needs: ['pickup_at'],
    table,
    sql,
  });
  return rows.map(({ pickups, ...row }) => ({ ...row, trips: pickups }));
}
