// What a workspace should hold: the options, and what it remembers where they say nothing.

import { statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../core/errors.js';
import { fingerprint } from '../core/fingerprint.js';
import { findZoneFiles, namedZoneFiles, type ZoneFiles } from '../tlc/zones/files.js';
import { readZones } from '../tlc/zones/read.js';
import type { Zone } from '../tlc/zones/zone.js';
import { defaultSample } from './default-sample.js';
import type { Manifest, Recipe, StoredFile } from './manifest.js';
import type { DataSettings, WorkspaceOptions } from './options.js';
import { findSources, type Source } from './read/find-sources.js';
import { digestOf } from './store/digest.js';
import { TIERS } from './store/layout.js';
import { someOf } from './warnings.js';

export interface Plan extends Recipe {
  warnings: string[];
}

export async function makePlan(
  dir: string,
  old: Manifest | undefined,
  options: WorkspaceOptions,
  refresh: boolean,
): Promise<Plan> {
  const named = options.data === undefined ? undefined : [options.data].flat();
  const data = named?.map((path) => resolve(path)) ?? old?.data ?? [];
  const settings = mergeSettings(named ? {} : (old?.settings ?? {}), options);
  const zoneFiles = options.zones === undefined ? undefined : await namedZoneFiles(resolve(options.zones));
  const warnings: string[] = [];
  let sources: Source[];
  if (named) sources = await findSources(named, dir);
  else if (old && data.length > 0) sources = await rememberedSources(dir, old, refresh, warnings);
  else sources = await findSources([await defaultSample(dir, options)]);

  const folders = [...new Set([...sources.map(({ path }) => dirname(path)), ...data])];
  const found = zoneFiles ?? (named || refresh || data.length === 0 ? await findZoneFiles(folders) : {});
  // Zones that were named stay until others are. The made-up zones of synthetic trips go with their trips.
  const keepsZones = old && !zoneFiles && (!named || !old.intake.files.some((file) => file.synthetic));
  const zones = keepsZones && (old.zonesNamed || !(found.lookup ?? found.shapes)) ? old : await zonesOf(found);
  return {
    data,
    settings,
    sources,
    zoneFiles: zones.zoneFiles,
    zoneDigest: zones.zoneDigest,
    zones: zones.zones,
    zonesNamed: zoneFiles !== undefined || (zones === old && old.zonesNamed),
    warnings,
  };
}

/** True if the workspace already holds what is planned. */
export function isFulfilled(dir: string, manifest: Manifest, plan: Plan): boolean {
  const essence = ({ data, settings, sources, zoneFiles, zoneDigest, zonesNamed }: Recipe) =>
    fingerprint([data, settings, sources, zoneFiles, zoneDigest, zonesNamed]);
  return essence(manifest) === essence(plan) && isIntact(dir, manifest);
}

export function isStored(dir: string, { file, bytes }: StoredFile): boolean {
  return statSync(join(dir, file), { throwIfNoEntry: false })?.size === bytes;
}

function isIntact(dir: string, { parts }: Manifest): boolean {
  return parts.every((part) => TIERS.every((tier) => isStored(dir, part[tier])));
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
async function rememberedSources(dir: string, old: Manifest, refresh: boolean, warnings: string[]): Promise<Source[]> {
  let now: Source[];
  try {
    now = await findSources(old.data, dir);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warnings.push(`${error.problem} The workspace keeps the trips that it has; name others with --data.`);
    return old.sources;
  }
  if (refresh) return now;
  const lacking = (from: Source[], to: Source[]) =>
    from.filter((a) => !to.some((b) => a.path === b.path && a.stamp === b.stamp)).map(({ name }) => name);
  const changed = [...new Set([...lacking(now, old.sources), ...lacking(old.sources, now)])];
  if (changed.length > 0) {
    warnings.push(`Added, changed or removed since the last ingest: ${someOf(changed)}. Run ingest to catch up.`);
  }
  return old.sources;
}

async function zonesOf(zoneFiles: ZoneFiles): Promise<{ zoneFiles: ZoneFiles; zoneDigest: string; zones: Zone[] }> {
  const zones = await readZones(zoneFiles);
  const shapes = zoneFiles.shapes && (await digestOf(zoneFiles.shapes));
  return { zoneFiles, zoneDigest: fingerprint([zones, shapes]), zones };
}
