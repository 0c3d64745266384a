import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { InputError } from '../core/errors.js';
import { fingerprint } from '../core/fingerprint.js';
import { isUrl, urlParts, withKey } from '../core/location.js';
import type { Storage } from '../storage/storage.js';
import { findZoneFiles, holdsNoZones, isZoneFile, namedZoneFiles, type ZoneFiles } from '../tlc/zones/files.js';
import { MAX_ZONE_BYTES } from '../tlc/zones/read.js';

/** Where URLs are read from, and a folder for the copies of their zone files. */
export interface ZoneCopier {
  storage: Storage;
  copies: string;
}

/** `namedZoneFiles` for a path or a URL. */
export async function namedZones(location: string, copier: ZoneCopier): Promise<ZoneFiles> {
  if (!isUrl(location)) return namedZoneFiles(location);
  const isFile = (await copier.storage.list(location)).some(({ url }) => url === location);
  const folder = await copyZones(isFile ? folderOf(location) : location, copier, location);
  if (folder) return namedZoneFiles(isFile ? join(folder, posix.basename(location)) : folder);
  throw holdsNoZones(location);
}

/** `findZoneFiles` beside some files, and then in some folders. A URL that can't be listed has none. */
export async function zonesBeside(files: readonly string[], more: readonly string[], copier: ZoneCopier) {
  const folders: string[] = [];
  for (const folder of new Set([...files.map(folderOf), ...more.filter((each) => !files.includes(each))])) {
    const local = isUrl(folder) ? await copyZones(folder, copier).catch(unlessInputError) : folder;
    if (local !== undefined) folders.push(local);
  }
  return findZoneFiles(folders);
}

function unlessInputError(error: unknown): undefined {
  if (!(error instanceof InputError)) throw error;
}

export function folderOf(file: string): string {
  return isUrl(file) ? withKey(file, urlParts(file).key.replace(/\/?[^/]*$/, '')).replace(/\/$/, '') : join(file, '..');
}

/** A local folder with the zone files below a URL, if there are any. It is named after their versions. */
async function copyZones(folder: string, { storage, copies }: ZoneCopier, named?: string): Promise<string | undefined> {
  const stepsOf = (url: string) => url.slice(folder.length + 1).split(/[\\/]/);
  const listed = await storage.list(folder).catch((error: unknown) => {
    // A key may read a file that it is given, and yet not list its folder.
    if (error instanceof InputError && named !== undefined && named !== folder) return storage.list(named);
    throw error;
  });
  const wanted = listed.filter(
    ({ url, bytes }) => bytes <= MAX_ZONE_BYTES && (url === named || stepsOf(url).every(isZoneFile)),
  );
  if (wanted.length === 0) return undefined;
  const copy = join(copies, fingerprint(wanted));
  for (const { url } of wanted) {
    const path = join(copy, ...stepsOf(url));
    if (!existsSync(path)) await storage.download(url, path);
  }
  return copy;
}
