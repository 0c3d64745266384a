// The tables and sentences of the first five business questions.
import { byService, ranked, sumOf } from '../../trips/groups.js';
import type { Flow } from './questions/flows.js';
import type { PeriodSummary } from './questions/periods.js';
import type { LargeTipShare, TipShare } from './questions/tip-shares.js';
import type { TripMeasure } from './questions/trip-measures.js';
import { withShares } from './charts/hours.js';
import type { TextTable } from '../../charts/table.js';
import { count, decimal, money, percent, plural, WEEKDAYS, clock, monthName } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import { tariffAt } from '../../tlc/tariff.js';
import { ofEachService, serviceTable } from './words.js';

/** The most months that a table lists, of all services together. */
const MOST_MONTHS = 24;

function periodTable(periods: readonly PeriodSummary[], heading: string): TextTable {
  const day = (weekday: number) => WEEKDAYS[weekday - 1].slice(0, 3);
  return serviceTable(periods, {
    [heading]: ({ period }) => (period.includes('-') ? monthName(period, 'short') : period),
    Trips: (row) => count(row.trips),
    'Busiest weekday': ({ busiest_weekday: inAll, busiest_weekday_per_day: perDay }) =>
      inAll === perDay ? day(inAll) : `${day(inAll)} (${day(perDay)})`,
    'Busiest hour': (row) => clock(row.busiest_hour),
    Passengers: (row) => decimal(row.mean_passengers, 2),
    'Paid a trip': (row) => money(row.paid_per_trip),
    'Paid a head': (row) => money(row.paid_per_passenger),
  });
}

export function yearTable(years: readonly PeriodSummary[]): TextTable {
  return periodTable(years, 'Year');
}

/** Each service's latest months. */
export function monthTable(months: readonly PeriodSummary[]): TextTable {
  const services = byService(months);
  return periodTable(
    services.flatMap((own) => own.slice(-MOST_MONTHS / services.length)),
    'Month',
  );
}

export function coverageNote(months: readonly PeriodSummary[], allTrips: number): Markdown {
  const spans = byService(months).map((own) => own.map((month) => month.period).join());
  const coverage = ofEachService(months, (own) => {
    const trips = plural(
      sumOf(own, (month) => month.trips),
      'trip',
    );
    if (own.length === 1) return md`${trips} in ${monthName(own[0].period)}.`;
    const [busiest] = ranked(own, (month) => month.trips);
    return md`${trips} in ${own.length} months from ${monthName(own[0].period)} to ${monthName(own[own.length - 1].period)}, with the most in ${monthName(busiest.period)} (${count(busiest.trips)}).`;
  });
  const caution = md`The services cover different months, and prices change over the years, so part of any gap between them below is a gap in time.`;
  const tariffs = new Set(
    months.filter(({ service }) => service !== 'fhvhv').map(({ period }) => tariffAt(`${period}-28`)),
  );
  const blend = md`The taxi tariff changed within these months, so dollar figures that span them blend old prices and new.`;
  const strays = allTrips - sumOf(months, (month) => month.trips);
  const outside = md`The views by month and day leave out ${plural(strays, 'trip')} outside these months.`;
  const cautions = joinMarkdown([strays > 0 && outside, new Set(spans).size > 1 && caution, tariffs.size > 1 && blend]);
  return joinMarkdown([coverage, cautions.text !== '' && cautions], '\n\n');
}

const MEASURE_NAMES = { distance_km: 'Distance (km)', duration_min: 'Duration (minutes)', speed_kmh: 'Speed (km/h)' };

export function measuresTable(measures: readonly TripMeasure[]): TextTable {
  return serviceTable(measures, {
    Measure: (row) => MEASURE_NAMES[row.measure],
    Mean: (row) => decimal(row.mean, 2),
    Median: (row) => decimal(row.median, 2),
    Minimum: (row) => decimal(row.minimum, 2),
    Maximum: (row) => decimal(row.maximum, 2),
  });
}

type BoroughPair = Flow<'pickup_borough' | 'dropoff_borough'>;

/** Each service's busiest pairs of boroughs. */
export function boroughTable(flows: readonly BoroughPair[]): TextTable {
  const services = byService(flows);
  const busiest = services.flatMap((own) =>
    ranked(withShares([own]), (flow) => flow.trips).slice(0, services.length > 1 ? 5 : 8),
  );
  return serviceTable(busiest, {
    From: (row) => row.pickup_borough,
    To: (row) => row.dropoff_borough,
    Trips: (row) => count(row.trips),
    Share: (row) => percent(row.share),
    'Mean km': (row) => decimal(row.mean_km),
    'Mean paid': (row) => money(row.mean_paid),
    'Total paid': (row) => money(row.total_paid, 0),
  });
}

export function tipShareTable(tipped: readonly TipShare[]): TextTable {
  return serviceTable(tipped, {
    Trips: (row) => count(row.trips),
    'With a tip': (row) => percent(row.share_of_all),
    'Card trips': (row) => (row.card_trips > 0 ? count(row.card_trips) : count(null)),
    'Card trips with a tip': (row) => percent(row.share_of_card),
  });
}

export function largeTipTable(large: readonly LargeTipShare[]): TextTable {
  return serviceTable(large, {
    'Of all trips': (row) => percent(row.share_of_all),
    'Of card trips': (row) => percent(row.share_of_card),
    'Of tipped trips': (row) => percent(row.share_of_tipped),
  });
}
