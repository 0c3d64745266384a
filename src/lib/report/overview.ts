// What the trips are, in the few words that open each notebook and the summary.
import { cachedQuery } from '../lake/cached-query.js';
import { dateInWords } from '../core/days.js';
import { count, listOf } from '../core/format.js';
import { type Markdown, md } from '../core/markdown.js';
import type { Workspace } from '../lake/workspace.js';
import { type Service, SERVICES } from '../tlc/services.js';

export interface ServiceOverview {
  service: Service;
  trips: number;
  /** The first and last day, as `2023-01-31`; null where the trips have no times. */
  first: string | null;
  last: string | null;
  meanFare: number | null;
  meanMiles: number | null;
}

export interface Overview {
  synthetic: boolean;
  /** Which trips these are, to follow the word "trips", where they are not all. The text is the user's. */
  selection?: string;
  /** Rows in the files, and those that cleaning kept: of the selection, if there is one. */
  read: number;
  kept: number;
  services: ServiceOverview[];
}

/** A few trips stray over a file's edge. The period leaves out a day far quieter than the busiest, in a thin month. */
const STRAY = { shareOfBusiestDay: 0.02, tripsInMonth: 500 };

const KINDS: Record<Service, string> = { yellow: 'yellow taxi', green: 'green taxi', fhvhv: 'for-hire' };

const BY_SERVICE = `
  WITH counts AS (
    SELECT service, CAST(pickup_at AS DATE) AS day, count(*) AS trips
    FROM silver WHERE pickup_at IS NOT NULL GROUP BY 1, 2
  ), days AS (
    SELECT service, day FROM counts
    QUALIFY trips >= ${STRAY.shareOfBusiestDay} * max(trips) OVER (PARTITION BY service)
      OR sum(trips) OVER (PARTITION BY service, year(day), month(day)) >= ${STRAY.tripsInMonth}
  ), periods AS (
    SELECT service, CAST(min(day) AS STRING) AS first, CAST(max(day) AS STRING) AS last FROM days GROUP BY service
  ), means AS (
    SELECT service, count(*) AS trips, round(avg(fare), 6) AS meanFare, round(avg(distance_miles), 6) AS meanMiles
    FROM silver GROUP BY service
  )
  SELECT * FROM means LEFT JOIN periods USING (service)`;

export async function overviewOf(workspace: Workspace): Promise<Overview> {
  const rows = await cachedQuery<ServiceOverview>(workspace, 'overview', BY_SERVICE);
  const services = SERVICES.flatMap((service) => rows.filter((row) => row.service === service));
  const { synthetic, selection, intake, trips: kept } = workspace;
  return { synthetic, ...(selection && { selection: selection.about }), read: intake.read, kept, services };
}

/** `1 January to 31 December 2023`; empty where the trips have no times. */
export function periodOf(services: readonly ServiceOverview[]): string {
  const days = services.flatMap(({ first, last }) => [first ?? [], last ?? []].flat()).sort();
  if (days.length === 0) return '';
  const [first, last] = [days[0], days[days.length - 1]].map((day) => dateInWords(day));
  if (first === last) return first;
  return `${first.slice(-4) === last.slice(-4) ? first.slice(0, -5) : first} to ${last}`;
}

/** `764,000 green taxi trips, 1 January to 31 December 2023` */
export function describeTrips({ synthetic, kept, services }: Overview): string {
  const kinds = listOf(services.map(({ service }) => KINDS[service]));
  const trips = `${count(kept)} ${synthetic ? 'synthetic ' : ''}${kinds} ${kept === 1 ? 'trip' : 'trips'}`;
  const period = periodOf(services);
  if (period === '') return trips;
  return `${trips}, ${period}${services.some(({ first }) => first === null) ? ' (some undated)' : ''}`;
}

export const CREDIT: Markdown = md`Trip records: New York City Taxi and Limousine Commission (TLC).`;
