import type { Selection, Workspace } from '../../../lake/workspace.js';
import type { Service } from '../../../tlc/services.js';
import { daysInMonth } from '../../../tlc/totals.js';
import { byService, sumOf } from '../../../trips/groups.js';
import { monthsSpanning, OTHER_MONTH } from '../../../trips/months.js';
import { stepsFrom } from '../../../trips/trips.js';
import { monthlyRows } from './monthly-rows.js';

/** Shares of TLC's trips. Its own green files have from 100.0% to 102.4% of what its report gives. */
const WHOLE = { least: 0.98, most: 1.05 };
/** With under this share of TLC's trips on the days that it has, a month is a sample rather than short. */
const SAMPLE_BELOW = 0.6;
/** A day with under this share of the month's busiest has only strays. */
const STRAY_DAY = 0.02;

/** `unlisted` is for a month that TLC's report lacks. */
export type Verdict = 'whole' | 'sample' | 'short' | 'missing' | 'over' | 'unlisted';

export interface CheckedMonth {
  service: Service;
  month: string;
  /** All that were read, before cleaning, as TLC counts them. */
  rows: number;
  /** The days that have rows. */
  days: number;
  /** Totals less card tips. Null if the files have no totals. */
  farebox: number | null;
  officialTrips: number | null;
  officialFarebox: number | null;
  verdict: Verdict;
}

/**
 * Each service's months, from its first to its last, beside TLC's monthly report. A selection only chooses the months:
 * the counts are of whole files. Empty without the report, and for synthetic trips.
 */
export async function checkTotals(selection: Selection): Promise<CheckedMonth[]> {
  const { whole } = stepsFrom(selection);
  if (whole.context.totals.length === 0 || whole.synthetic) return [];
  const dated = (await monthlyRows(selection)).filter(({ month }) => month !== OTHER_MONTH);
  const daily = await dailyTotals(whole);
  return byService(dated).flatMap((own) => {
    const [{ service }] = own;
    // Another service's files may cover a month in which this one has only strays.
    const files = whole.intake.files.filter((file) => file.services.includes(service));
    const isFiled = (month: string) => files.some(({ period }) => month >= period.from && month <= period.to);
    const filed = own.map(({ month }) => month).filter(isFiled);
    return monthsSpanning(filed).map((month) => {
      const days = daily.filter((day) => day.service === service && day.month === month);
      const busiest = Math.max(...days.map((day) => day.row_count));
      const official = whole.context.totals.find((total) => total.service === service && total.month === month);
      const overMonth = (perDay?: number | null) => (perDay == null ? null : perDay * daysInMonth(month));
      const counted = {
        service,
        month,
        rows: sumOf(days, (day) => day.row_count),
        days: isFiled(month) ? days.filter((day) => day.row_count >= STRAY_DAY * busiest).length : 0,
        farebox: days.some((day) => day.farebox !== null) ? sumOf(days, (day) => day.farebox ?? 0) : null,
        officialTrips: overMonth(official?.tripsPerDay),
        officialFarebox: overMonth(official?.fareboxPerDay),
      };
      return { ...counted, verdict: verdictOf(counted) };
    });
  });
}

function dailyTotals(whole: Workspace) {
  const rowsOf = (tier: string) => `SELECT service, pickup_at, total, tip, payment_type FROM ${tier}`;
  // Nearly all recorded tips are paid by card.
  const byCard = whole.lacks('payment_type').length > 0 ? 'true' : 'payment_type = 1';
  return whole.cached('daily-farebox', {}, () =>
    whole.query<{ service: Service; month: string; row_count: number; farebox: number | null }>(`
      SELECT service, ${whole.engine.dialect.yearMonth('day')} AS month, row_count, farebox FROM (
        SELECT service, CAST(pickup_at AS DATE) AS day, count(*) AS row_count,
          sum(total - CASE WHEN ${byCard} THEN coalesce(tip, 0) ELSE 0 END) AS farebox
        FROM (${rowsOf('silver')} UNION ALL ${rowsOf('rejected')}) WHERE pickup_at IS NOT NULL GROUP BY 1, 2
      ) ORDER BY service, day`),
  );
}

function verdictOf({ month, rows, days, officialTrips }: Omit<CheckedMonth, 'verdict'>): Verdict {
  if (days === 0) return 'missing';
  if (officialTrips === null) return 'unlisted';
  const share = rows / officialTrips;
  if (share > WHOLE.most) return 'over';
  if (share >= WHOLE.least && days === daysInMonth(month)) return 'whole';
  return (share * daysInMonth(month)) / days < SAMPLE_BELOW ? 'sample' : 'short';
}
