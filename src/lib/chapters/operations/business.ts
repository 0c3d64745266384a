// The tables and sentences of the first five business questions.
import { byService, ranked, sumOf } from '../../trips/groups.js';
import type { Flow } from './questions/flows.js';
import type { PartyDistance } from './questions/passengers.js';
import type { PeriodSummary } from './questions/periods.js';
import { KM_PER_MILE, FEWEST_TRIPS } from './questions/shared.js';
import { type LargeTipShare, type TipShare, LARGE_TIP } from './questions/tip-shares.js';
import type { TripMeasure } from './questions/trip-measures.js';
import { withShares } from './charts/hours.js';
import type { TextTable } from '../../charts/table.js';
import { count, decimal, money, percent, WEEKDAYS, clock, monthName, listOf } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import { tariffAt } from '../../tlc/tariff.js';
import { serviceTable, ofEachService } from './words.js';

export function periodTable(periods: readonly PeriodSummary[]): TextTable {
  const day = (weekday: number) => WEEKDAYS[weekday - 1].slice(0, 3);
  return serviceTable(periods, {
    Period: ({ period }) => (period.includes('-') ? monthName(period, 'short') : period),
    Pickups: (row) => count(row.trips),
    'Busiest day': ({ busiest_weekday: inAll, busiest_weekday_per_day: perDay }) =>
      inAll === perDay ? day(inAll) : `${day(inAll)} (${day(perDay)})`,
    'Busiest hour': (row) => (row.busiest_hour === null ? count(null) : clock(row.busiest_hour)),
    Passengers: (row) => decimal(row.mean_passengers, 2),
    'Paid a trip': (row) => money(row.paid_per_trip),
    'Paid a head': (row) => money(row.paid_per_passenger),
  });
}

/** @param months Where there is one service, its last twelve follow its years. */
export function yearTable(years: readonly PeriodSummary[], months: readonly PeriodSummary[] = []): TextTable {
  return periodTable([...years, ...(byService(years).length === 1 && months.length > 1 ? months.slice(-12) : [])]);
}

/** How many rides there are, and what to beware of in comparing them. */
export function coverageNote(months: readonly PeriodSummary[], cleanedTrips: number): Markdown {
  const rides = sumOf(months, (month) => month.trips);
  const spans = new Set(byService(months).map((own) => own.map((month) => month.period).join()));
  const tariffs = new Set(
    months.filter(({ service }) => service !== 'fhvhv').map(({ period }) => tariffAt(`${period}-28`)),
  );
  return joinMarkdown([
    rides > cleanedTrips &&
      md`Pickups are counted from the ${count(rides)} rides that took place in these months; means are of the ${count(cleanedTrips)} trips that cleaning kept.`,
    spans.size > 1 && md`The services cover different months, so part of any gap between them is a gap in time.`,
    tariffs.size > 1 && md`The taxi tariff changed within these months, so dollar figures blend old prices and new.`,
  ]);
}

const MEASURE_NAMES = { distance_km: 'Distance (miles)', duration_min: 'Duration (minutes)', speed_kmh: 'Speed (mph)' };

export function measuresTable(measures: readonly TripMeasure[]): TextTable {
  const column = (key: 'mean' | 'median' | 'minimum' | 'maximum') => (row: TripMeasure) =>
    decimal(row[key] / (row.measure === 'duration_min' ? 1 : KM_PER_MILE), 2);
  return serviceTable(measures, {
    Measure: (row) => MEASURE_NAMES[row.measure],
    Mean: column('mean'),
    Median: column('median'),
    Minimum: column('minimum'),
    Maximum: column('maximum'),
  });
}

export function passengersNote(parties: readonly PartyDistance[]): Markdown {
  return ofEachService(parties, (own) => {
    const means = own
      .filter(({ trips }) => trips >= FEWEST_TRIPS)
      .map((party) => `${decimal(party.mean_km / KM_PER_MILE)} with ${party.passengers}`);
    return means.length > 1 && md`By number of passengers, a trip’s mean miles are ${listOf(means)}.`;
  });
}

type BoroughPair = Flow<'pickup_borough' | 'dropoff_borough'>;

/** Each service's busiest pairs of boroughs. */
export function boroughTable(flows: readonly BoroughPair[]): TextTable {
  const services = byService(flows);
  const busiest = services.flatMap((own) =>
    ranked(withShares([own]), (flow) => flow.trips).slice(0, services.length > 1 ? 2 : 5),
  );
  return serviceTable(busiest, {
    From: (row) => row.pickup_borough,
    To: (row) => row.dropoff_borough,
    Pickups: (row) => count(row.trips),
    Share: (row) => percent(row.share),
    'Mean miles': (row) => decimal(row.mean_km && row.mean_km / KM_PER_MILE),
    'Mean paid': (row) => money(row.mean_paid),
    'Total paid': (row) => money(row.total_paid, 0),
  });
}

/** @param large Adds a row for the tips of five dollars or more. */
export function tipShareTable(tipped: readonly TipShare[], large: readonly LargeTipShare[] = []): TextTable {
  const rows = [
    ...tipped.map((row) => ({ ...row, tip: 'Any', share_of_tipped: null })),
    ...large.map((row) => ({ ...row, tip: `${money(LARGE_TIP, 0)} or more` })),
  ];
  return serviceTable(byService(rows).flat(), {
    Tip: (row) => row.tip,
    'Of all trips': (row) => percent(row.share_of_all),
    'Of card trips': (row) => percent(row.share_of_card),
    'Of tipped trips': (row) => percent(row.share_of_tipped),
  });
}
