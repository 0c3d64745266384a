import { LacksData } from '../../../core/errors.js';
import { requireColumns } from '../../../lake/require-columns.js';
import type { SilverColumn } from '../../../lake/silver-schema.js';
import { TOOK_PLACE } from '../../../lake/views.js';
import type { GoldTable, Workspace } from '../../../lake/workspace.js';
import { ZONE } from '../../../tlc/codes.js';
import type { Service } from '../../../tlc/services.js';
import { byService } from '../../../trips/groups.js';
import { FOR_HIRE_BILL, forHireOr, type Served } from '../../../trips/measures.js';

/** Some trips of one service. Services are never pooled. */
export interface TripGroup {
  service: Service;
  trips: number;
}

export const KM_PER_MILE = 1.609344;

export const KM = `(distance_miles * ${KM_PER_MILE}e0)`;
export const KMH = `(speed_mph * ${KM_PER_MILE}e0)`;

/** What the rider paid. */
export const paidOf = (trips: Served) =>
  forHireOr(trips, `coalesce(total, ${FOR_HIRE_BILL} + coalesce(tip, 0))`, 'total');

const PLACES = 'pickup_zone_id, pickup_zone, pickup_borough, dropoff_zone_id, dropoff_zone, dropoff_borough';
const AMOUNTS = 'passengers distance_miles duration_min fare tip driver_pay tolls extra mta_tax'.split(' ');

/**
 * The rows of `demand`, to count and to measure in one pass. A ride that cleaning rejected has its time, places and
 * way of paying, and null for every amount, so it is in each count and in no mean.
 */
export const ridesOf = (trips: Served) => `(
  SELECT service, pickup_at, weekday, is_weekend, pickup_hour, ${PLACES}, payment_type, true AS kept,
    ${AMOUNTS.join()}, ${paidOf(trips)} AS paid FROM silver
  UNION ALL SELECT service, pickup_at, weekday, is_weekend, pickup_hour, ${PLACES}, payment_type, false,
    ${AMOUNTS.map(() => 'NULL').join()}, NULL FROM rejected WHERE ${TOOK_PLACE})`;

/** SQL over `ridesOf`. In a gold table `trips` are the cleaned ones; the analyses' results count `pickups` under that name. */
export const COUNTS = 'count(CASE WHEN kept THEN 1 END) AS trips, count(*) AS pickups';

export const PICKUP_DAY = 'CAST(pickup_at AS DATE)';

/** A median, a mean or a peak rests on at least this many trips. */
export const FEWEST_TRIPS = 30;

/** A line through the day needs enough trips in this many hours. */
export const FEWEST_HOURS = 6;

/** False for the zone table's boroughs that are none. */
export const isInCity = (borough: string) => !/^(unknown|outside|ewr|n\/a)/i.test(borough);

/** A zone's name, or `Zone 74` without one. It is null for the two IDs that stand for no place. */
export function zoneLabel(end: 'pickup' | 'dropoff'): string {
  return `CASE WHEN coalesce(${end}_zone_id, 0) NOT IN (${ZONE.unknown}, ${ZONE.outside})
    THEN coalesce(${end}_zone, 'Zone ' || CAST(${end}_zone_id AS STRING)) END`;
}

/** A sum of counts, which DuckDB would otherwise widen past what Parquet holds exactly. */
export function wholeSum(column: string): string {
  return `CAST(sum(${column}) AS BIGINT)`;
}

export interface GoldQuery {
  /** The analysis, as the start of a sentence. */
  what: string;
  needs: SilverColumn[];
  table: GoldTable;
  sql: string;
}

/** Builds a gold table and queries it. Rows come service by service. Throws `LacksData` if there are none. */
export async function queryGold<Row extends { service: Service }>(
  workspace: Workspace,
  { what, needs, table, sql }: GoldQuery,
): Promise<Row[]> {
  requireColumns(workspace, what, ...needs);
  await workspace.gold(table);
  return someOf(byService(await workspace.query<Row>(sql)).flat(), `${what} has too few trips to go on.`);
}

/** The rows, unless there are none. */
export function someOf<Row>(rows: Row[], problem: string): Row[] {
  if (rows.length === 0) throw new LacksData(problem, 'Name more trips with --data.');
  return rows;
}
