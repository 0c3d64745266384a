import { table, type TextTable } from '../../charts/table.js';
import { finding } from '../../core/finding.js';
import { capital, count, decimal, money, monthName, percent, plural } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import type { StandInFares } from '../../lake/clean/stand-in-fares.js';
import type { Selection } from '../../lake/workspace.js';
import { codeName, VENDORS } from '../../tlc/codes.js';
import { SERVICE_KINDS, SERVICE_NAMES } from '../../tlc/services.js';
import { byService, groupsOf, ranked, sumOf } from '../../trips/groups.js';

/** One vendor's month of fares that aren't fares, beside the real ones of its service and month. */
export interface StandInMonth extends StandInFares {
  realTrips: number;
  realMean: number | null;
}

type Counted = Pick<StandInFares, 'service' | 'vendor' | 'month'> & { trips: number; fares: number; dollars: number };

/** Of those that cleaning found, the vendors and months that these trips take in. */
export async function findStandInFares(selection: Selection): Promise<StandInMonth[]> {
  const workspace = await selection.resolve();
  const { standInFares = [] } = workspace.intake;
  if (standInFares.length === 0) return [];
  const counts = await workspace.query<Counted>(`
    SELECT service, vendor, ${workspace.engine.dialect.yearMonth('pickup_at')} AS month, count(*) AS trips,
      count(fare) AS fares, round(coalesce(sum(fare), 0), 2) AS dollars
    FROM silver GROUP BY 1, 2, 3`);
  return standInFares.flatMap((found) => {
    const month = counts.filter((row) => row.service === found.service && row.month === found.month);
    const unpriced = sumOf(month, ({ vendor, trips, fares }) => (vendor === found.vendor ? trips - fares : 0));
    const realTrips = sumOf(month, ({ fares }) => fares);
    const realMean = realTrips > 0 ? sumOf(month, ({ dollars }) => dollars) / realTrips : null;
    return unpriced > 0 ? { ...found, trips: Math.min(found.trips, unpriced), realTrips, realMean } : [];
  });
}

const vendorName = ({ vendor }: StandInFares) =>
  vendor === null ? 'an unnamed vendor' : `vendor ${vendor} (${codeName(VENDORS, vendor)})`;

/** Their share of the month's trips. */
const shareOf = ({ trips, realTrips }: StandInMonth) => trips / (trips + realTrips);

/** With no such fare there is no table. */
export function standInTable(found: readonly StandInMonth[]): TextTable | undefined {
  if (found.length === 0) return undefined;
  return table(found, {
    ...(byService(found).length > 1 && { Service: ({ service }) => SERVICE_NAMES[service] }),
    Vendor: ({ vendor }) => codeName(VENDORS, vendor),
    ...(found.some(({ month }) => month !== null) && { Month: ({ month }) => month ?? 'No date' }),
    Trips: ({ trips }) => count(trips),
    'Share of all': (row) => percent(shareOf(row)),
    'Usual fare': ({ commonestFare }) => money(commonestFare),
    'Mean total': ({ meanTotal }) => money(meanTotal),
    'Fare’s r': ({ fareCorrelation }) => decimal(fareCorrelation, 2),
    'Total’s r': ({ totalCorrelation }) => decimal(totalCorrelation, 2),
  });
}

/** What was written in the place of fares, and what it would do to the mean of the month that has the most. */
export function standInAnswer(found: readonly StandInMonth[]): Markdown | undefined {
  if (found.length === 0) return undefined;
  const tripsIn = (months: readonly StandInMonth[]) => sumOf(months, ({ trips }) => trips);
  const [own, ...others] = ranked(
    groupsOf(found, (row) => `${row.service} ${vendorName(row)}`),
    tripsIn,
  );
  const [most] = ranked(own, ({ trips }) => trips);
  const { service, month, trips, meanFare, realTrips, realMean, commonestFare, commonestShare } = most;
  const written = commonestShare > 0.5 ? `${money(commonestFare)}, whatever their length` : 'unrelated to their length';
  const pulled = (trips * meanFare + realTrips * (realMean ?? 0)) / (trips + realTrips);
  const text = joinMarkdown([
    md`${capital(vendorName(most))} gives **${plural(tripsIn(own), `${SERVICE_KINDS[service]} trip`)}** a fare that is mostly ${written}, and puts the price in the total.`,
    others.length > 0 && md`Other vendors or services do the like on ${plural(tripsIn(others.flat()), 'trip')}.`,
    md`They count as trips, but in no statistic or model of the fare.`,
    realMean !== null &&
      md`${month === null ? 'They' : `In ${monthName(month)} they`} are ${percent(shareOf(most))} of the trips, and would move the mean fare from ${money(realMean)} to ${money(pulled)}.`,
  ]);
  const headline = `On ${plural(tripsIn(found), 'trip')} the recorded fare is not the price`;
  return finding(text, { headline, interest: Math.min(0.6, 12 * shareOf(most)) * Math.min(1, trips / 100) });
}
