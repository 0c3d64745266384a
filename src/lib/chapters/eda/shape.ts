import type { Cardinality, CodedColumn } from './questions/cardinality.js';
import type { FlatFare } from './questions/flat-fares.js';
import { measureTitle, type MeasureColumn } from '../../trips/measures.js';
import type { MeasureSummary } from './questions/summary.js';
import { byService, ranked } from '../../trips/groups.js';
import { table, type TextTable } from '../../charts/table.js';
import { finding } from '../../core/finding.js';
import { count, decimal, listOf, money, percent, plural } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import { codeName, LICENSES, PAYMENT_TYPES, RATE_CODES, VENDORS } from '../../tlc/codes.js';
import { SERVICE_KINDS, SERVICE_NAMES, type Service } from '../../tlc/services.js';
import { clauses, sentences } from './words.js';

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

/** With no coded column there is no table. */
export function codesTable(codes: readonly Cardinality[]): TextTable | undefined {
  if (codes.length === 0) return undefined;
  return table(codes, {
    Column: ({ column }) => CODES[column][0],
    ...serviceColumn(codes),
    Values: ({ distinct }) => count(distinct),
    Commonest: (row) => CODES[row.column][1](row),
    'Its share': ({ share }) => percent(share),
  });
}

/** The count of a flat fare is of trips at that price, so the note says how it differs from the count by rate code. */
function causeOf({ kind, trips, jfkRate, negotiated }: FlatFare): string {
  if (kind === 'other') return 'No one rate code or airport accounts for most of them.';
  if (kind === 'negotiated') return 'Most of them carry the code of a negotiated fare.';
  const codes = [
    ...(jfkRate > 0 ? [`${jfkRate === trips ? 'all' : count(jfkRate)} of them are coded as such`] : []),
    ...(negotiated > 0 ? [`${count(negotiated)} as negotiated`] : []),
  ];
  return `That is the flat fare between JFK and Manhattan${jfkRate > 0 ? `: ${codes.join(', and ')}` : ''}.`;
}

export function flatFareNote(flatFares: readonly FlatFare[]): Markdown {
  return sentences(
    flatFares.map((flatFare) => {
      const { service, fare, trips, neighbourTrips } = flatFare;
      const rivals =
        neighbourTrips > 0
          ? `${decimal(trips / neighbourTrips)} times as many as pay any other fare within $2`
          : 'and none pays another fare within $2';
      return md`${count(trips)} ${SERVICE_KINDS[service]} trips cost exactly **${money(fare)}**, ${rivals}. ${causeOf(flatFare)}`;
    }),
  );
}

const TYPICAL: [column: MeasureColumn, verb: string, write: (value: number) => string][] = [
  ['distance_miles', 'covers', (miles) => `${decimal(miles)} miles`],
  ['duration_min', 'takes', (minutes) => plural(Math.round(minutes), 'minute')],
  ['fare', 'has a fare of', money],
];

/** Medians of fewer trips are no news about the city. */
const ENOUGH_TRIPS = 1000;

/** Each service's medians. The headline is of the service that has the most trips. */
export function typicalTripAnswer(summaries: readonly MeasureSummary[]): Markdown | undefined {
  const all = byService(summaries).map((own) => {
    const of = (column: MeasureColumn) => own.find((summary) => summary.column === column);
    const facts = TYPICAL.flatMap(([column, verb, write]) => {
      const summary = of(column);
      return summary ? { verb, value: write(summary.median), trips: summary.trips } : [];
    });
    return { kind: SERVICE_KINDS[own[0].service], facts, fare: of('fare'), total: of('total') };
  });
  const services = ranked(
    all.filter(({ facts }) => facts.length > 0),
    ({ facts }) => facts[0].trips,
  );
  if (services.length === 0) return undefined;
  const medians = services.map(
    ({ kind, facts }) => md`a typical ${kind} trip **${listOf(facts.map(({ verb, value }) => `${verb} ${value}`))}**`,
  );
  const [{ kind, facts, fare, total }] = services;
  const whose = services.length > 1 ? `${kind} ` : '';
  const text = joinMarkdown([
    md`By the medians, ${clauses(medians)}.`,
    fare &&
      fare.lowerQuartile < fare.upperQuartile &&
      md`Half of all ${whose}fares lie between ${money(fare.lowerQuartile)} and ${money(fare.upperQuartile)}.`,
    total && md`With surcharges, tolls and recorded tips, the median ${whose}bill is ${money(total.median)}.`,
  ]);
  return finding(text, {
    headline: `The typical ${kind} trip: ${listOf(facts.map(({ value }) => value))}`,
    interest: 0.2 * facts.length * Math.min(1, facts[0].trips / ENOUGH_TRIPS),
    figure: 'fig-fares',
  });
}
