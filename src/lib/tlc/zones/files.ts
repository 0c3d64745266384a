import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../core/errors.js';

/** Paths of the zone files. */
export interface ZoneFiles {
  lookup?: string;
  shapes?: string;
}

const NAME_ZONES = 'Give --zones the folder that holds taxi_zone_lookup.csv or taxi_zones.zip.';

const LOOKUP = /\.(csv|tsv|txt)$/i;
/** Best first: TLC's own zip, the same unzipped, an export. */
const SHAPES = [/\.zip$/i, /\.shp$/i, /\.geojson$/i, /\.json$/i];

/** True of a name such as `taxi+_zone_lookup.csv` or `taxi_zones.zip`, which a search for trips should pass over. */
export function isZoneFile(path: string): boolean {
  return (
    /^((nyc|tlc|taxi)[\W_]*)*zones?([\W_]*lookup|[\W_]|$)/i.test(basename(path)) &&
    !/trip|\.(parquet|gz)$/i.test(basename(path))
  );
}

/** The zone files in the first of `folders` that has each, or in a folder such as `zones` or `taxi_zones` inside it. */
export async function findZoneFiles(folders: readonly string[]): Promise<ZoneFiles> {
  const found: ZoneFiles = {};
  for (const folder of folders) {
    const files = pick(await zonePaths(folder, isZoneFile));
    found.lookup ??= files.lookup;
    found.shapes ??= files.shapes;
  }
  return found;
}

export function holdsNoZones(place: string): InputError {
  return new InputError(`${place} holds no zone lookup or shapes.`, NAME_ZONES);
}

/** The zone files at a path that the user gave: a folder, or one of the files, whatever its name. */
export async function namedZoneFiles(path: string): Promise<ZoneFiles> {
  const entry = await stat(path).catch(() => undefined);
  if (entry === undefined) throw new InputError(`There is no ${path}.`, NAME_ZONES);
  let named = pick([path]);
  const usual = await findZoneFiles([entry.isDirectory() ? path : dirname(path)]);
  if (entry.isDirectory()) named = (usual.lookup ?? usual.shapes) ? usual : pick(await zonePaths(path, () => true));
  if (!named.lookup && !named.shapes) throw holdsNoZones(path);
  return { lookup: named.lookup ?? usual.lookup, shapes: named.shapes ?? usual.shapes };
}

async function zonePaths(folder: string, wanted: (name: string) => boolean, depth = 2): Promise<string[]> {
  const names = (await readdir(folder).catch(() => [])).filter((name) => !name.startsWith('.') && wanted(name));
  // The current lookup, taxi_zone_lookup.csv, sorts after the old one, taxi+_zone_lookup.csv.
  const paths = names
    .sort()
    .reverse()
    .map((name) => join(folder, name));
  const inner = depth === 0 ? [] : await Promise.all(paths.map((path) => zonePaths(path, isZoneFile, depth - 1)));
  return [...paths, ...inner.flat()];
}

function pick(paths: string[]): ZoneFiles {
  const lookups = paths.filter((path) => LOOKUP.test(path));
  return {
    lookup: lookups.find((path) => /lookup/i.test(basename(path))) ?? lookups.at(0),
    shapes: SHAPES.flatMap((kind) => paths.filter((path) => kind.test(path))).at(0),
  };
}
