import { join } from 'node:path';
import type { Engine } from '../engine/engine.js';
import type { Zone } from '../tlc/zones/zone.js';
import { BRONZE_FIELDS } from './bronze-schema.js';
import { withSilverColumns } from './clean/derive.js';
import type { Manifest } from './manifest.js';
import { SILVER_SCHEMA } from './silver-schema.js';
import type { Tier } from './store/layout.js';

export async function defineZones(engine: Engine, zones: readonly Zone[]): Promise<void> {
  const { dialect } = engine;
  const rows = zones.map(({ id, name, borough }) => `(${id | 0}, ${dialect.text(name)}, ${dialect.text(borough)})`);
  await engine.defineView(
    'zones',
    `SELECT * FROM (VALUES ${rows.join(', ') || "(0, '', '')"}) AS listed(id, name, borough)
      WHERE ${rows.length > 0}`,
  );
}

/** Defines the views of a workspace. They name their files, so no other file in the folders can get in. */
export async function defineViews(engine: Engine, dir: string, { zones, parts }: Manifest): Promise<void> {
  const rowsOf = (tier: Tier) =>
    `SELECT * FROM ${engine.dialect.parquet(parts.map((part) => join(dir, part[tier].file)))}`;
  const more = [
    ...BRONZE_FIELDS.filter((field) => !(field in SILVER_SCHEMA)),
    'other_columns',
    'source_row',
    'malformed',
  ];
  await defineZones(engine, zones);
  await engine.defineView('bronze', withSilverColumns(engine.dialect, rowsOf('bronze'), more));
  await engine.defineView('silver', rowsOf('silver'));
  await engine.defineView('rejected', rowsOf('rejected'));
  await engine.defineView(
    'unclipped',
    `SELECT * FROM silver UNION ALL
      SELECT ${Object.keys(SILVER_SCHEMA).join(', ')} FROM rejected WHERE reason = 'fare_outlier'`,
  );
}
