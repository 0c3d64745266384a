// What is worked out from a single row, in SQL that every engine shares.

import type { Dialect } from '../../engine/dialect.js';
import { AIRPORT_ZONES } from '../../tlc/codes.js';
import type { BronzeField } from '../bronze-schema.js';
import { SILVER_SCHEMA, TRIP_HASH_RANGE, type SilverColumn } from '../silver-schema.js';

const HOUR = 3600;
const DAY = 86400;

export const dayOf = (time: string) => `CAST(CAST(${time} AS DATE) AS TIMESTAMP)`;

export const AT_MIDNIGHT = `(pickup_at = ${dayOf('pickup_at')})`;

/** A source file, as far as it bears on what is worked out from its rows. */
export interface Dated {
  name: string;
  fields: readonly BronzeField[];
  datesOnly?: true;
}

/** Helix's meters report the pickup time as the drop-off time too. */
const VENDOR_WITHOUT_DROPOFF = 7;

/**
 * Minutes from pickup to drop-off. Both are wall-clock times, so an hour is put right where the trip spans the
 * change of clocks: since 2007, at 02:00 on the second Sunday of March and the first Sunday of November.
 */
export function minutesBetweenTimes(dialect: Dialect): string {
  const [start, end] = [dialect.epochSeconds('pickup_at'), dialect.epochSeconds('dropoff_at')];
  const to = `(${end} % ${DAY})`;
  const from = `(${to} - (${end} - ${start}))`;
  const clockChange = `CASE
    WHEN ${dialect.isoWeekday('dropoff_at')} <> 7 THEN 0
    WHEN month(dropoff_at) = 3 AND day(dropoff_at) BETWEEN 8 AND 14
      AND ${from} < ${2 * HOUR} AND ${to} >= ${3 * HOUR} THEN ${-HOUR}
    WHEN month(dropoff_at) = 11 AND day(dropoff_at) <= 7 AND (
      (${from} < ${HOUR} AND ${to} >= ${2 * HOUR}) OR (${to} >= ${HOUR} AND ${to} < ${from} AND ${from} < ${2 * HOUR})
    ) THEN ${HOUR}
    ELSE 0 END`;
  return `CASE WHEN vendor = ${VENDOR_WITHOUT_DROPOFF} AND dropoff_at = pickup_at THEN NULL
    ELSE (${end} - ${start} + ${clockChange}) / 6e1 END`;
}

/**
 * `rows` with their `trip_hash`: a weighted sum of when, where and how far, cubed modulo a prime. No amount of money
 * enters it, so a split can't depend on a target, and a refund shares the hash of the trip that it reverses.
 */
export function withTripHash(dialect: Dialect, rows: string): string {
  const whole = (value: string) => `try_cast(floor(${value} + 5e-1) AS BIGINT)`;
  const terms: [value: string, weight: number][] = [
    [`coalesce(${dialect.epochSeconds('pickup_at')}, source_row)`, 506_832_829],
    [dialect.epochSeconds('dropoff_at'), 374_761_393],
    [whole('distance_miles * 1e2'), 461_845_907],
    [`coalesce(${whole('pickup_longitude * 1e5')}, pickup_zone_id)`, 433_494_437],
    [`coalesce(${whole('dropoff_latitude * 1e5')}, dropoff_zone_id)`, 668_265_263],
  ];
  const sum = terms.map(([value, weight]) => `(coalesce(${value}, 0) & 2147483647) * ${weight}`).join(' + ');
  const cube = `hash_seed * hash_seed % ${TRIP_HASH_RANGE} * hash_seed % ${TRIP_HASH_RANGE}`;
  return `SELECT *, CAST(${cube} AS INTEGER) AS trip_hash
    FROM (SELECT *, (${sum}) % ${TRIP_HASH_RANGE} AS hash_seed FROM (${rows}))`;
}

/** Silver fills these from the zones, whether or not the source has them. */
export const FROM_ZONES = ['pickup_zone', 'dropoff_zone', 'pickup_borough', 'dropoff_borough'] as const;

const AIRPORTS = `(${AIRPORT_ZONES.join(', ')})`;

/** Silver's columns, and then `more`, for bronze's rows of some files. The view `zones` must be defined. */
export function withSilverColumns(
  dialect: Dialect,
  rows: string,
  files: readonly Dated[],
  more: readonly string[] = [],
): string {
  const hourless = files.filter((file) => file.datesOnly).map(({ name }) => dialect.text(name));
  const hasHour = hourless.length === 0 ? 'true' : `NOT (source_file IN (${hourless.join(', ')}) AND ${AT_MIDNIGHT})`;
  const listed = (zone: string, own: BronzeField) =>
    files.some(({ fields }) => fields.includes(own)) ? `coalesce(${zone}, ${own})` : zone;
  const derived: Partial<Record<SilverColumn, string>> = {
    speed_mph: 'CASE WHEN duration_min > 0 THEN distance_miles / duration_min * 60 END',
    pickup_zone: listed('origin.name', 'pickup_zone'),
    dropoff_zone: listed('destination.name', 'dropoff_zone'),
    pickup_borough: listed('origin.borough', 'pickup_borough'),
    dropoff_borough: listed('destination.borough', 'dropoff_borough'),
    pickup_hour: `CASE WHEN ${hasHour} THEN CAST(hour(pickup_at) AS INTEGER) END`,
    weekday: `CAST(${dialect.isoWeekday('pickup_at')} AS INTEGER)`,
    is_weekend: `${dialect.isoWeekday('pickup_at')} >= 6`,
    is_airport: `CASE WHEN coalesce(pickup_zone_id, dropoff_zone_id) IS NOT NULL
      THEN coalesce(pickup_zone_id IN ${AIRPORTS} OR dropoff_zone_id IN ${AIRPORTS}, false) END`,
  };
  const columns = (Object.keys(SILVER_SCHEMA) as SilverColumn[]).map((name) => `${derived[name] ?? name} AS ${name}`);
  return `SELECT ${[...columns, ...more].join(', ')} FROM (${rows})
    LEFT JOIN zones AS origin ON origin.id = pickup_zone_id
    LEFT JOIN zones AS destination ON destination.id = dropoff_zone_id`;
}
