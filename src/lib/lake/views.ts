import type { Engine } from '../engine/engine.js';
import type { Zone } from '../tlc/zones/zone.js';
import { BRONZE_FIELDS } from './bronze-schema.js';
import { withSilverColumns } from './clean/derive.js';
import { inParallel } from './in-parallel.js';
import type { Manifest, StoredFile } from './manifest.js';
import { SILVER_SCHEMA } from './silver-schema.js';
import type { Tier } from './store/layout.js';

const FETCHED_AT_ONCE = 4;

/** The views that have a row for each trip, with silver's columns. */
export const TRIP_VIEWS = ['bronze', 'silver', 'rejected', 'unclipped', 'demand'] as const;

/**
 * SQL for the rejected rows that were rides: clipped, or dated, single, paid for and over two minutes long. Where the
 * fare only stood in for one, so may the minutes have.
 */
export const TOOK_PLACE = `(reason = 'fare_outlier' OR ((fare > 0 AND duration_min > 2 OR fare IS NULL AND total > 0 AND coalesce(duration_min > 2, true)) AND reason NOT IN (
  'malformed', 'missing_time', 'missing_distance', 'missing_fare', 'out_of_period', 'refund', 'duplicate', 'total_not_positive')))`;

/** @param forWriting Gives the names the type that is quickest to write, which no reader should meet. */
export async function defineZones(engine: Engine, zones: readonly Zone[], { forWriting = false } = {}): Promise<void> {
  const { dialect } = engine;
  const texts = (['name', 'borough'] as const).map((column) =>
    forWriting ? `CAST(${column} AS ${dialect.oneOf(zones.map((zone) => zone[column]))}) AS ${column}` : column,
  );
  const rows = zones.map(({ id, name, borough }) => `(${id | 0}, ${dialect.text(name)}, ${dialect.text(borough)})`);
  await engine.defineView(
    'zones',
    `SELECT id, ${texts.join(', ')} FROM (VALUES ${rows.join(', ') || "(0, '', '')"}) AS listed(id, name, borough)
      WHERE ${rows.length > 0}`,
  );
}

/** Defines the views of a workspace. They name their files, so no other file in the folders can get in. */
export async function defineViews(
  engine: Engine,
  { zones, parts, intake }: Manifest,
  open: (stored: StoredFile) => Promise<string>,
): Promise<void> {
  const rowsOf = async (tier: Tier) =>
    `SELECT * FROM ${engine.dialect.parquet(await inParallel(parts, FETCHED_AT_ONCE, (part) => open(part[tier])))}`;
  const more = [
    ...BRONZE_FIELDS.filter((field) => !(field in SILVER_SCHEMA)),
    'other_columns',
    'source_row',
    'malformed',
  ];
  await defineZones(engine, zones);
  await engine.defineView('bronze', withSilverColumns(engine.dialect, await rowsOf('bronze'), intake.files, more));
  await engine.defineView('silver', await rowsOf('silver'));
  await engine.defineView('rejected', await rowsOf('rejected'));
  const silverAnd = (rejected: string) =>
    `SELECT * FROM silver UNION ALL SELECT ${Object.keys(SILVER_SCHEMA).join(', ')} FROM rejected WHERE ${rejected}`;
  await engine.defineView('unclipped', silverAnd("reason = 'fare_outlier'"));
  await engine.defineView('demand', silverAnd(TOOK_PLACE));
}
