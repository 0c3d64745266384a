import simplify from 'simplify-js';
import type { Ring, ZoneShape } from './zone.js';

/** About 70 metres, which is a pixel on a page-wide map of the city. */
const TOLERANCE = 0.0007;

/**
 * One light shape for each zone, to draw: simplified (Douglas and Peucker, 1973), without holes or specks of land, and
 * wound clockwise, as Vega's projections need.
 */
export function zoneOutlines(shapes: readonly ZoneShape[], tolerance = TOLERANCE): ZoneShape[] {
  const ids = [...new Set(shapes.map((shape) => shape.id))].sort((a, b) => a - b);
  return ids.map((id) => {
    const rings = shapes
      .filter((shape) => shape.id === id)
      .flatMap((shape) => shape.polygons.map(([outer]) => simplified(outer, tolerance)))
      .map((ring) => (signedArea(ring) > 0 ? ring.reverse() : ring))
      .sort((a, b) => signedArea(a) - signedArea(b));
    const visible = rings.filter((ring, rank) => -signedArea(ring) > (rank === 0 ? 0 : (4 * tolerance) ** 2));
    return { id, polygons: visible.map((ring) => [ring]) };
  });
}

function simplified(ring: Ring, tolerance: number): Ring {
  const round = (degrees: number) => Math.round(degrees * 1e4) / 1e4;
  const points = ring.map(([x, y]) => ({ x, y }));
  return simplify(points, tolerance, true).map(({ x, y }) => [round(x), round(y)]);
}

/** Positive if the ring runs anticlockwise. */
function signedArea(ring: Ring): number {
  return ring.slice(1).reduce((sum, [x, y], at) => sum + ((ring[at][0] - x) * (ring[at][1] + y)) / 2, 0);
}
