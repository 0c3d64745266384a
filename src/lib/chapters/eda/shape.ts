import type { Cardinality, CodedColumn } from './questions/cardinality.js';
import type { FlatFare } from './questions/flat-fares.js';
import { measureTitle, type MeasureColumn } from '../../trips/measures.js';
import type { MeasureSummary } from './questions/summary.js';
import { byService } from '../../trips/groups.js';
import { table, type TextTable } from '../../charts/table.js';
import { count, decimal, listOf, money, percent } from '../../core/format.js';
import { md, type Markdown } from '../../core/markdown.js';
import { codeName, LICENSES, PAYMENT_TYPES, RATE_CODES, VENDORS } from '../../tlc/codes.js';
import { SERVICE_NAMES, type Service } from '../../tlc/services.js';
import { clauses, KINDS, sentences } from './words.js';

/** A column of service names, unless there is only one. */
function serviceColumn(rows: readonly { service: Service }[]): Record<string, (row: { service: Service }) => string> {
  return byService(rows).length > 1 ? { Service: ({ service }) => SERVICE_NAMES[service] } : {};
}

export function summaryTable(summaries: readonly MeasureSummary[]): TextTable {
  return table(summaries, {
    Measure: ({ column }) => measureTitle(column),
    ...serviceColumn(summaries),
    Trips: ({ trips }) => count(trips),
    Mean: ({ mean }) => decimal(mean, 2),
    SD: ({ deviation }) => decimal(deviation, 2),
    Min: ({ min }) => decimal(min, 2),
    '25%': ({ lowerQuartile }) => decimal(lowerQuartile, 2),
    Median: ({ median }) => decimal(median, 2),
    '75%': ({ upperQuartile }) => decimal(upperQuartile, 2),
    Max: ({ max }) => decimal(max, 2),
  });
}

const zone = ({ commonest, zoneName }: Cardinality) => zoneName ?? `Zone ${String(commonest)}`;

const CODES: Record<CodedColumn, [name: string, value: (row: Cardinality) => string]> = {
  vendor: ['Vendor', ({ commonest }) => codeName(VENDORS, Number(commonest))],
  license: [
    'Company',
    ({ commonest }) => new Map(Object.entries(LICENSES)).get(String(commonest)) ?? String(commonest),
  ],
  rate_code: ['Rate code', ({ commonest }) => codeName(RATE_CODES, Number(commonest))],
  payment_type: ['Payment type', ({ commonest }) => codeName(PAYMENT_TYPES, Number(commonest))],
  store_and_forward: ['Store and forward', ({ commonest }) => (commonest === true ? 'Yes' : 'No')],
  trip_type: ['Trip type', ({ commonest }) => ['Street hail', 'Dispatch'][Number(commonest) - 1] ?? String(commonest)],
  pickup_zone_id: ['Pickup zone', zone],
  dropoff_zone_id: ['Drop-off zone', zone],
};

export function codesTable(codes: readonly Cardinality[]): TextTable {
  return table(codes, {
    Column: ({ column }) => CODES[column][0],
    ...serviceColumn(codes),
    Values: ({ distinct }) => count(distinct),
    Commonest: (row) => CODES[row.column][1](row),
    'Its share': ({ share }) => percent(share),
  });
}

const CAUSES = {
  jfk: 'Most of them are JFK trips: this is the airport’s flat fare.',
  negotiated: 'Most of them carry the code of a negotiated fare.',
  other: 'No one rate code or airport accounts for most of them.',
};

export function flatFareNote(flatFares: readonly FlatFare[]): Markdown {
  if (flatFares.length === 0) return md`No fare stands out from its neighbours: these trips show no flat-fare spike.`;
  return sentences(
    flatFares.map(({ service, fare, trips, neighbourTrips, kind }) => {
      const rivals =
        neighbourTrips > 0
          ? `${decimal(trips / neighbourTrips)} times as many as pay any other fare within $2`
          : 'and none pays another fare within $2';
      return md`${count(trips)} ${KINDS[service]} trips cost exactly **${money(fare)}**, ${rivals}. ${CAUSES[kind]}`;
    }),
  );
}

export function typicalTripAnswer(summaries: readonly MeasureSummary[]): Markdown | undefined {
  const services = byService(summaries).flatMap((own) => {
    const median = (column: MeasureColumn, write: (value: number) => string) =>
      own.filter((summary) => summary.column === column).map((summary) => write(summary.median));
    const facts = [
      ...median('distance_miles', (miles) => `covers ${decimal(miles)} miles`),
      ...median('duration_min', (minutes) => `takes ${decimal(minutes)} minutes`),
      ...median('fare', (fare) => `has a fare of ${money(fare)}`),
    ];
    return facts.length > 0 ? md`${KINDS[own[0].service]} trip **${listOf(facts)}**` : [];
  });
  if (services.length === 0) return undefined;
  return md`By the medians, a typical ${clauses(services.map((text, at) => (at > 0 ? md`a ${text}` : text)))}.`;
}
