import type { ZoneShape } from './zone.js';

/** The ID of the zone that holds a point, or null. */
export type ZoneLocator = (longitude: number, latitude: number) => number | null;

const BANDS = 4096;

/** The edges of one polygon that reach into one band of latitude. */
interface Slice {
  id: number;
  west: number;
  east: number;
  /** Four numbers an edge: x and y of one end, then of the other. */
  edges: number[];
}

/**
 * An exact point-in-polygon search, by counting the edges that a ray crosses (Shimrat, 1962). Edges are filed by thin
 * bands of latitude, so that a point meets only a handful.
 */
export function zoneLocator(shapes: readonly ZoneShape[]): ZoneLocator {
  const latitudes = shapes.flatMap((shape) => shape.polygons.flat(2).map((point) => point[1]));
  const south = latitudes.reduce((a, b) => Math.min(a, b), Infinity);
  const north = latitudes.reduce((a, b) => Math.max(a, b), -Infinity);
  const bandOf = (latitude: number) => Math.floor(((latitude - south) / (north - south || 1)) * (BANDS - 1));
  const bands = Array.from({ length: BANDS }, (): Slice[] => []);

  for (const { id, polygons } of shapes) {
    for (const rings of polygons) {
      const slices = new Map<number, Slice>();
      for (const ring of rings) {
        ring.forEach(([x0, y0], at) => {
          const [x1, y1] = ring[(at + 1) % ring.length];
          for (let band = bandOf(Math.min(y0, y1)); band <= bandOf(Math.max(y0, y1)); band++) {
            const slice = slices.get(band) ?? { id, west: Infinity, east: -Infinity, edges: [] };
            slice.west = Math.min(slice.west, x0, x1);
            slice.east = Math.max(slice.east, x0, x1);
            slice.edges.push(x0, y0, x1, y1);
            slices.set(band, slice);
          }
        });
      }
      for (const [band, slice] of slices) bands[band].push(slice);
    }
  }

  return (longitude, latitude) => {
    if (!(latitude >= south && latitude <= north)) return null;
    for (const { id, west, east, edges } of bands[bandOf(latitude)]) {
      if (longitude >= west && longitude <= east && encloses(edges, longitude, latitude)) return id;
    }
    return null;
  };
}

function encloses(edges: number[], x: number, y: number): boolean {
  let inside = false;
  for (let at = 0; at < edges.length; at += 4) {
    const y0 = edges[at + 1];
    const y1 = edges[at + 3];
    if (y0 > y !== y1 > y && x < edges[at] + ((y - y0) / (y1 - y0)) * (edges[at + 2] - edges[at])) inside = !inside;
  }
  return inside;
}
