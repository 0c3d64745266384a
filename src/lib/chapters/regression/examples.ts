// Tables and sentences on described trips.

import { table, type TextTable } from '../../charts/table.js';
import { count, decimal, listOf, money } from '../../core/format.js';
import { bullets, joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import type { PricedTrip } from './studies/examples.js';

const PRICE_COLUMNS: Record<string, (priced: PricedTrip) => string> = {
  Fare: ({ prediction }) => money(prediction),
  '90% interval': ({ low, high }) => (low === null ? '–' : low === high ? 'fixed' : `${money(low)} to ${money(high)}`),
};

export function workedTripTable(trips: readonly PricedTrip[]): TextTable {
  return table(trips, {
    Miles: ({ trip }) => decimal(trip.distance),
    Minutes: ({ trip }) => count(trip.duration),
    Passengers: ({ trip }) => count(trip.passengers),
    ...PRICE_COLUMNS,
    Persona: ({ persona }) => persona ?? '–',
  });
}

export function quoteTable(quotes: readonly PricedTrip[]): TextTable | undefined {
  if (quotes.length === 0) return undefined;
  return table(quotes, {
    From: ({ pickup }) => pickup ?? '–',
    To: ({ dropoff }) => dropoff ?? '–',
    Leaving: ({ trip }) => trip.at ?? '–',
    ...PRICE_COLUMNS,
    'Whole bill': ({ bill }) => money(bill?.total),
    Minutes: ({ minutes }) => count(minutes),
    'Minutes to allow': ({ minutesToAllow }) => count(minutesToAllow && Math.ceil(minutesToAllow)),
  });
}

/** What was assumed for all of the trips, and each trip's warnings. */
export function assumptionsNote(trips: readonly PricedTrip[]): Markdown {
  const shared = (trips.at(0)?.assumed ?? []).filter((phrase) =>
    trips.every(({ assumed }) => assumed.includes(phrase)),
  );
  const warnings = trips.flatMap(({ trip, pickup, dropoff, warnings }) => {
    const name = pickup
      ? `${pickup} to ${dropoff ?? ''}`
      : `${trip.distance ?? ''} miles in ${trip.duration ?? ''} minutes`;
    return warnings.length > 0 ? [md`**${name}.** ${warnings.join(' ')}`] : [];
  });
  const distinct = [...new Map(warnings.map((warning) => [warning.text, warning])).values()];
  const parts = [shared.length > 0 && md`Assumed: ${listOf(shared)}.`, distinct.length > 0 && bullets(distinct)];
  return joinMarkdown(parts, '\n\n');
}
