// The zones' outlines on a grid, and where to write the names that help a reader find the way.
import { ZONE } from '../../tlc/codes.js';
import type { Ring, Zone, ZoneShape } from '../../tlc/zones/zone.js';
import { sumOf } from '../../trips/groups.js';

/** Outlines are stored as whole numbers up to this, about two to a pixel, which keeps the chart small. */
export const GRID = 1120;

export interface Point {
  x: number;
  y: number;
}

const BOROUGHS = ['Bronx', 'Brooklyn', 'Manhattan', 'Queens', 'Staten Island'];
const AIRPORTS = [
  [ZONE.jfk, 'JFK'],
  [ZONE.laGuardia, 'LaGuardia'],
  [ZONE.newark, 'Newark'],
] as const;

/** An equirectangular projection onto the grid. Over one city it is true to shape. */
export function onGrid(outlines: readonly ZoneShape[]): ZoneShape[] {
  const points = outlines.flatMap(({ polygons }) => polygons.flat(2));
  const [[west, east], [south, north]] = [0, 1].map((axis) => {
    const sorted = points.map((point) => point[axis]).sort((a, b) => a - b);
    return [sorted[0], sorted[sorted.length - 1]];
  });
  const squeeze = Math.cos(((south + north) / 2) * (Math.PI / 180));
  const scale = GRID / Math.max((east - west) * squeeze, north - south);
  const project = (ring: Ring): Ring =>
    ring.map(([x, y]) => [Math.round((x - west) * squeeze * scale), Math.round((north - y) * scale)]);
  return outlines.map(({ id, polygons }) => ({ id, polygons: polygons.map((rings) => rings.map(project)) }));
}

/** The centre of the area of each shape's largest piece, which is its first. */
export function centreOf(shapes: readonly ZoneShape[]): Point {
  const parts = shapes.flatMap(({ polygons: [[ring]] }) => {
    const edges = ring.slice(1).map(([x, y], at) => {
      const [fromX, fromY] = ring[at];
      return { weight: fromX * y - x * fromY, x: (fromX + x) / 3, y: (fromY + y) / 3 };
    });
    const turn = Math.sign(sumOf(edges, ({ weight }) => weight));
    return turn === 0
      ? [{ weight: 1, x: ring[0][0], y: ring[0][1] }]
      : edges.map((edge) => ({ ...edge, weight: edge.weight * turn }));
  });
  const mean = (axis: keyof Point) =>
    sumOf(parts, (part) => part[axis] * part.weight) / sumOf(parts, ({ weight }) => weight);
  return { x: mean('x'), y: mean('y') };
}

export function boroughNames(
  shapes: readonly ZoneShape[],
  zones: readonly Zone[],
): (Point & { name: string; align: string })[] {
  return BOROUGHS.flatMap((name) => {
    const own = shapes.filter(({ id }) => zones.some((zone) => zone.id === id && zone.borough === name));
    if (own.length === 0) return [];
    const { x, y } = centreOf(own);
    if (name !== 'Manhattan') return { name, x, y, align: 'center' };
    // Its zones are too small to write over, so its name stands in the Hudson, below the key.
    const lower = y + GRID / 14;
    const shore = own
      .flatMap(({ polygons }) => polygons.flat(2))
      .filter((point) => Math.abs(point[1] - lower) < GRID / 50);
    return { name, x: Math.min(x, ...shore.map(([across]) => across)) - GRID / 200, y: lower, align: 'right' };
  });
}

export function airportNames(shapes: readonly ZoneShape[]): (Point & { name: string; align: string })[] {
  return AIRPORTS.flatMap(([id, name]) =>
    shapes.filter((shape) => shape.id === id).map((shape) => ({ name, ...centreOf([shape]), align: 'center' })),
  );
}
