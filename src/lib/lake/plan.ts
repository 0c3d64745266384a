// What a workspace should hold: the options, and what it remembers where they say nothing.

import { InputError } from '../core/errors.js';
import { fingerprint } from '../core/fingerprint.js';
import { isZoneFile, type ZoneFiles } from '../tlc/zones/files.js';
import { readZones } from '../tlc/zones/read.js';
import type { Zone } from '../tlc/zones/zone.js';
import { defaultSample } from './default-sample.js';
import { filesOf, type Manifest, type Recipe } from './manifest.js';
import type { DataSettings } from './options.js';
import type { Snapshot } from './locations/lake.js';
import { findSources, type Source } from './read/find-sources.js';
import { mayHoldTrips } from './read/source-names.js';
import { namedZones, zonesBeside } from './remote-zones.js';
import { locate, type Connection } from './connection.js';
import { digestOf } from './store/digest.js';
import { privatePath } from './store/layout.js';
import { someOf } from './warnings.js';

export interface Plan extends Recipe {
  /** False if the sources are only remembered, and so may be gone or changed. */
  isFound: boolean;
  warnings: string[];
}

export async function makePlan(connection: Connection, old: Manifest | undefined, refresh: boolean): Promise<Plan> {
  const { dir, options } = connection;
  const named = options.data === undefined ? undefined : [options.data].flat();
  const data = named?.map((path) => locate(path, connection)) ?? old?.data ?? [];
  const settings = mergeSettings(named ? {} : (old?.settings ?? {}), options);
  const copier = { storage: connection.storage, copies: privatePath(dir, 'zones') };
  const zoneFiles =
    options.zones === undefined ? undefined : await namedZones(locate(options.zones, connection), copier);
  const warnings: string[] = [];
  let sources: Source[];
  if (named) sources = await findSources(named, connection, old?.sources);
  else if (old && data.length > 0) sources = await rememberedSources(connection, old, refresh, warnings);
  else sources = await findSources([await defaultSample(dir, options)], { storage: connection.storage });

  const paths = sources.filter(({ refusal }) => !refusal).map(({ path, archive }) => archive?.path ?? path);
  const found = zoneFiles ?? (named || refresh || data.length === 0 ? await zonesBeside(paths, data, copier) : {});
  // Zones that were named stay until others are. The made-up zones of synthetic trips go with their trips.
  const keepsZones = old && !zoneFiles && (!named || !old.intake.files.some((file) => file.synthetic));
  const zones =
    keepsZones && (old.zonesNamed || !(found.lookup ?? found.shapes)) ? old : await zonesOf(found, warnings);
  return {
    data,
    settings,
    sources,
    zoneFiles: zones.zoneFiles,
    zoneDigest: zones.zoneDigest,
    zones: zones.zones,
    zonesNamed: zoneFiles !== undefined || (zones === old && old.zonesNamed),
    isFound: sources !== old?.sources,
    warnings,
  };
}

/** True if the lake already holds what is planned. */
export function isFulfilled(held: Snapshot, plan: Plan): held is Snapshot & { manifest: Manifest } {
  const essence = ({ data, settings, sources, zoneFiles, zoneDigest, zonesNamed }: Recipe) =>
    fingerprint([data, settings, sources, zoneFiles, zoneDigest, zonesNamed]);
  const { manifest } = held;
  return (
    manifest !== undefined && essence(manifest) === essence(plan) && filesOf(manifest).every((file) => held.has(file))
  );
}

function mergeSettings(old: DataSettings, given: DataSettings): DataSettings {
  return {
    service: given.service ?? old.service,
    dateOrder: given.dateOrder ?? old.dateOrder,
    decimal: given.decimal ?? old.decimal,
    limit: given.limit ?? old.limit,
    skipBadFiles: given.skipBadFiles ?? old.skipBadFiles,
    rules: { ...old.rules, ...given.rules },
  };
}

/** The sources as they are now, if they are to be taken up and can be found; or else as they were, with a warning. */
async function rememberedSources(
  connection: Connection,
  old: Manifest,
  refresh: boolean,
  warnings: string[],
): Promise<Source[]> {
  let now: Source[];
  try {
    now = await findSources(old.data, connection, old.sources);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warnings.push(`${error.problem} The workspace keeps the trips that it has; name others with --data.`);
    return old.sources;
  }
  if (refresh) return now;
  const lacking = (from: Source[], to: Source[]) => {
    const stamps = new Map(to.map(({ path, stamp }) => [path, stamp]));
    const matters = (source: Source) => mayHoldTrips(source) || isZoneFile(source.path);
    return from.filter((source) => matters(source) && stamps.get(source.path) !== source.stamp).map(({ name }) => name);
  };
  const changed = [...new Set([...lacking(now, old.sources), ...lacking(old.sources, now)])];
  if (changed.length > 0) {
    warnings.push(`Added, changed or removed since the last ingest: ${someOf(changed)}. Run ingest to catch up.`);
  }
  return old.sources;
}

async function zonesOf(
  zoneFiles: ZoneFiles,
  warnings: string[],
): Promise<{ zoneFiles: ZoneFiles; zoneDigest: string; zones: Zone[] }> {
  const zones = await readZones(zoneFiles, (message) => warnings.push(message));
  const shapes = zoneFiles.shapes && (await digestOf(zoneFiles.shapes));
  return { zoneFiles, zoneDigest: fingerprint([zones, shapes]), zones };
}
