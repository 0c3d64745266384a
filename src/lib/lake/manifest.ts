// The record of what a workspace holds. Nothing here loads DuckDB.

import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { codeOf, InputError } from '../core/errors.js';
import type { Service } from '../tlc/services.js';
import type { ZoneFiles } from '../tlc/zones/files.js';
import type { Zone } from '../tlc/zones/zone.js';
import type { Intake } from './intake.js';
import type { DataSettings } from './options.js';
import type { Source } from './read/find-sources.js';
import type { SilverColumn } from './silver-schema.js';
import { isInside, MANIFEST, TIERS, type Tier } from './store/layout.js';

/** Rises when a release can no longer read what an older one wrote. */
export const WORKSPACE_FORMAT = 1;

/** A file of a tier. Its name ends in a digest of all that its rows depend on. */
export interface StoredFile {
  file: string;
  bytes: number;
}

/** The files made of one source. */
export interface Part extends Record<Tier, StoredFile> {
  /** A digest of the source's bytes. */
  digest: string;
  /** Silver's columns that have a value in this part. */
  filled: SilverColumn[];
}

/** What the data is made of, and how. */
export interface Recipe {
  /** The absolute files, folders and globs that were named. Empty for the default, synthetic, trips. */
  data: string[];
  /** The files that they came to. */
  sources: Source[];
  settings: DataSettings;
  zoneFiles: ZoneFiles;
  /** False if the zone files were only found beside the data. */
  zonesNamed: boolean;
  zoneDigest: string;
  zones: Zone[];
}

export interface Manifest extends Recipe {
  format: 'taxilab-workspace';
  formatVersion: number;
  /** The `BUILD_VERSION` by which its sources were read. The first is not recorded. */
  buildVersion?: number;
  /** Where the tiers are, if not in the workspace's `data`. */
  lake?: string;
  /** Changes whenever silver does. */
  fingerprint: string;
  services: Service[];
  intake: Intake;
  /** One for each of `intake.files`, in the same order. */
  parts: Part[];
}

export function filesOf(manifest: Manifest | undefined): StoredFile[] {
  return manifest?.parts.flatMap((part) => TIERS.map((tier) => part[tier])) ?? [];
}

/** The manifest of the workspace in `dir`, if there is one. A newer format is refused. */
export async function readManifest(dir: string): Promise<Manifest | undefined> {
  const path = join(dir, MANIFEST);
  let text = '';
  try {
    text = await readFile(path, 'utf8');
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return undefined;
    if (codeOf(error) !== 'EISDIR') throw error;
  }
  return parseManifest(text, { path, owner: dir, flag: '--out' });
}

/** @param from For messages: the file, the workspace or lake that it describes, and the flag that names that. */
export function parseManifest(text: string, from: { path: string; owner: string; flag: string }): Manifest {
  const { path, owner, flag } = from;
  let manifest: Partial<Manifest>;
  try {
    manifest = (JSON.parse(text) ?? {}) as Partial<Manifest>;
  } catch {
    manifest = {};
  }
  if (manifest.format === 'taxilab-workspace' && Number(manifest.formatVersion) > WORKSPACE_FORMAT) {
    throw new InputError(
      `${owner} was made by a newer taxilab: its format version is ${manifest.formatVersion ?? ''}, and this one reads ${WORKSPACE_FORMAT}.`,
      `Upgrade taxilab, or name another folder with ${flag}.`,
    );
  }
  if (!isWhole(manifest)) {
    throw new InputError(
      `${path} is damaged, or is not taxilab's.`,
      `Move it away and ingest again, or name another folder with ${flag}.`,
    );
  }
  return manifest;
}

function isWhole(manifest: Partial<Manifest>): manifest is Manifest {
  const { format, formatVersion, fingerprint, data, settings, zoneFiles, zones, services, intake, parts } = manifest;
  const isStored = (part: Partial<Part> | null) => TIERS.every((tier) => isInside(part?.[tier]?.file, `data/${tier}`));
  return (
    format === 'taxilab-workspace' &&
    formatVersion === WORKSPACE_FORMAT &&
    /^[0-9a-f]+$/.test(fingerprint ?? '') &&
    [data, manifest.sources, zones, services, parts, intake?.files].every(Array.isArray) &&
    Boolean(settings && zoneFiles && parts?.length && parts.length === intake?.files.length && parts.every(isStored))
  );
}
