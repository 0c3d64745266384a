import { LacksData } from '../../../core/errors.js';
import { requireColumns } from '../../../lake/require-columns.js';
import type { Selection } from '../../../lake/workspace.js';
import { zoneOutlines } from '../../../tlc/zones/outlines.js';
import { readZoneShapes } from '../../../tlc/zones/read.js';
import type { ZoneShape } from '../../../tlc/zones/zone.js';
import { zonePickups, type ZonePickups } from './flows.js';

export interface ZoneMap {
  pickups: ZonePickups[];
  outlines: ZoneShape[];
}

/** @deprecated Use the `zoneMap` of `taxilab/notebook`. */
export async function zoneMap(selection: Selection): Promise<ZoneMap> {
  const workspace = await selection.resolve();
  const { shapes } = workspace.zoneFiles;
  if (shapes === undefined) {
    throw new LacksData('The map needs the zones’ shapes.', 'Give --zones the folder that holds TLC’s taxi_zones.zip.');
  }
  requireColumns(workspace, 'The map', 'pickup_zone_id');
  return { pickups: await zonePickups(workspace), outlines: zoneOutlines((await readZoneShapes(shapes)).shapes) };
}
