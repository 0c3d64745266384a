import { InputError } from '../../core/errors.js';
import { findFields, namedZone, parseZoneId } from './fields.js';
import type { Ring, Zone, ZoneAtlas } from './zone.js';

/** A GeoJSON feature that has not been checked. */
interface Feature {
  properties?: Record<string, unknown> | null;
  geometry?: { type?: unknown; coordinates?: unknown } | null;
}

/** The parts of a shapefile. */
export interface Shapefile {
  shp: Uint8Array;
  dbf: Uint8Array;
  /** Default: TLC's projection. */
  prj?: string;
}

/** EPSG:2263, New York State Plane (Long Island), in US feet. */
const STATE_PLANE =
  '+proj=lcc +lat_0=40.1666666666667 +lon_0=-74 +lat_1=41.0333333333333 +lat_2=40.6666666666667 ' +
  '+x_0=300000 +y_0=0 +ellps=GRS80 +units=us-ft +no_defs';

export function badShapes(path: string, cause: string): InputError {
  return new InputError(
    `${path} can't be read as zone shapes: ${cause}.`,
    "Use TLC's taxi_zones.zip, which `taxilab download` saves, or the same zones as GeoJSON.",
  );
}

export async function parseShapefile({ shp, dbf, prj = STATE_PLANE }: Shapefile, path: string): Promise<ZoneAtlas> {
  const { parseDbf, parseShp } = await import('shpjs');
  const geometries = parseShp(shp, prj) as Feature['geometry'][];
  const records = parseDbf(dbf);
  if (geometries.length !== records.length) throw badShapes(path, 'its .shp and .dbf parts differ in length');
  return atlasOf(
    records.map((properties, at) => ({ properties, geometry: geometries[at] })),
    path,
  );
}

export function parseGeoJson(text: string, path: string): ZoneAtlas {
  const { features } = (JSON.parse(text) ?? {}) as { features?: unknown };
  if (!Array.isArray(features)) throw badShapes(path, 'it is not a FeatureCollection');
  return atlasOf(features as Feature[], path);
}

function atlasOf(features: Feature[], path: string): ZoneAtlas {
  const zones = new Map<number, Zone>();
  const shapes = features.flatMap(({ properties, geometry }) => {
    if (geometry?.type !== 'Polygon' && geometry?.type !== 'MultiPolygon') return [];
    const fields = findFields(Object.keys(properties ?? {}));
    const values = Object.values(properties ?? {}).map(String);
    const id = fields.id < 0 ? undefined : parseZoneId(values[fields.id]);
    if (id === undefined) throw badShapes(path, 'a shape has no LocationID');
    if (fields.borough >= 0 && fields.name >= 0)
      zones.set(id, namedZone(id, values[fields.borough], values[fields.name]));
    const polygons = (geometry.type === 'Polygon' ? [geometry.coordinates] : geometry.coordinates) as Ring[][];
    if (!polygons.flat(2).every(isDegrees)) throw badShapes(path, 'its coordinates are not longitudes and latitudes');
    return [{ id, polygons }];
  });
  if (shapes.length === 0) throw badShapes(path, 'it holds no polygons');
  return { zones: [...zones.values()].sort((a, b) => a.id - b.id), shapes };
}

function isDegrees([longitude, latitude]: unknown[]): boolean {
  const within = (value: unknown, limit: number) => typeof value === 'number' && Math.abs(value) <= limit;
  return within(longitude, 180) && within(latitude, 90);
}
