import { table, type TextTable } from '../../charts/table.js';
import type { Chart } from '../../charts/chart.js';
import { bullets, joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import { SERVICE_NAMES, type Service } from '../../tlc/services.js';
import { byService, ranked, sumOf } from '../../trips/groups.js';
import type { Estimate } from '../../trips/resample.js';
import type { TripGroup } from './questions/shared.js';

/** What the trips say to one question. */
export interface Answer {
  chart: Chart;
  text: Markdown;
}

/** For use within a sentence: "green cab trips". */
export const SERVICE_WORDS: Record<Service, string> = { yellow: 'yellow cab', green: 'green cab', fhvhv: 'for-hire' };

/** A borough's name within a sentence. */
export const placeName = (place: string) => (place === 'Bronx' ? 'the Bronx' : place);

export const capital = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

/** Why a difference can't be trusted, for use within a sentence. */
export const noClearGap = ({ low }: Estimate) =>
  Number.isFinite(low) ? 'no clear difference' : 'no clear difference, on so few days';

/** The rows of the service with the most trips, which a headline speaks of. */
export function largestService<Row extends TripGroup>(rows: readonly Row[]): Row[] {
  return ranked(byService(rows), (own) => sumOf(own, (row) => row.trips))[0];
}

/** What `say` has to say of each service, in whole sentences: a paragraph if there is one service, or else a list. */
export function ofEachService<Row extends { service: Service }>(
  rows: readonly Row[],
  say: (own: Row[]) => Markdown | false | undefined,
): Markdown {
  const services = byService(rows);
  if (services.length < 2) return joinMarkdown(services.map(say));
  return bullets(
    services.map((own) => {
      const line = say(own);
      return line && md`**${SERVICE_NAMES[own[0].service]}.** ${line}`;
    }),
  );
}

/** A table whose first column names the service, if there are several. A column with no value at all is left out. */
export function serviceTable<Row extends { service: Service }>(
  rows: readonly Row[],
  columns: Record<string, (row: Row) => string>,
): TextTable {
  const filled = Object.entries(columns).filter(([, write]) => rows.some((row) => !/^–?$/.test(write(row))));
  const service = byService(rows).length > 1 && { Service: (row: Row) => SERVICE_NAMES[row.service] };
  return table(rows, { ...service, ...Object.fromEntries(filled) });
}
