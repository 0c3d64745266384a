import simplify from 'simplify-js';
import type { Ring, ZoneShape } from './zone.js';

/** About 100 metres, which is a pixel on a page-wide map of the city. */
const TOLERANCE = 0.001;

/** One light shape for each zone, to draw: simplified (Douglas and Peucker, 1973), without holes or specks of land. */
export function zoneOutlines(shapes: readonly ZoneShape[]): ZoneShape[] {
  const ids = [...new Set(shapes.map((shape) => shape.id))].sort((a, b) => a - b);
  return ids.map((id) => {
    const rings = shapes
      .filter((shape) => shape.id === id)
      .flatMap((shape) => shape.polygons.map(([outer]) => simplified(outer)))
      .sort((a, b) => areaOf(b) - areaOf(a));
    const visible = rings.filter((ring, rank) => rank === 0 || areaOf(ring) > (3 * TOLERANCE) ** 2);
    return { id, polygons: visible.map((ring) => [ring]) };
  });
}

function simplified(ring: Ring): Ring {
  const points = ring.map(([x, y]) => ({ x, y }));
  return simplify(points, TOLERANCE, true).map(({ x, y }) => [x, y]);
}

function areaOf(ring: Ring): number {
  return Math.abs(ring.slice(1).reduce((sum, [x, y], at) => sum + (ring[at][0] - x) * (ring[at][1] + y), 0)) / 2;
}
