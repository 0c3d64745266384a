// The zones on a plane, and the parts of it that the map can zoom to.
import { centreOf } from '../../../charts/map/places.js';
import { shapesOf, type Border } from '../../../tlc/zones/borders.js';
import type { Ring, Zone, ZoneShape } from '../../../tlc/zones/zone.js';

export type Box = [left: number, top: number, width: number, height: number];

/** Equirectangular at New York's latitude, with about 40 metres to a unit. */
export const project = (longitude: number, latitude: number): [number, number] => [
  Math.round((longitude + 74) * 21_200) / 10,
  Math.round((41 - latitude) * 28_000) / 10,
];

/** One shape for each zone, with its largest piece first. */
export function projected(borders: readonly Border[]): ZoneShape[] {
  const shapes = shapesOf(borders);
  const size = ([outer]: Ring[]) => {
    const [, , width, height] = boxOf(outer);
    return width * height;
  };
  return [...new Set(shapes.map(({ id }) => id))].map((id) => ({
    id,
    polygons: shapes
      .flatMap((shape) => (shape.id === id ? shape.polygons : []))
      .map((rings) => rings.map((ring) => ring.map(([x, y]) => project(x, y))))
      .sort((a, b) => size(b) - size(a)),
  }));
}

/** The whole city comes first. Manhattan's zones are too small for a finger unless it is halved. */
export function areasOf(shapes: ZoneShape[], zones: readonly Zone[]): { name: string; box: Box }[] {
  const within = (borough: string) =>
    shapes.filter(({ id }) => zones.some((zone) => zone.id === id && zone.borough === borough));
  const manhattan = within('Manhattan').sort((a, b) => centreOf([a]).y - centreOf([b]).y);
  const half = Math.floor(manhattan.length * 0.4);
  const areas: [string, ZoneShape[]][] = [
    ['Whole city', shapes],
    ['Lower Manhattan', manhattan.slice(half)],
    ['Upper Manhattan', manhattan.slice(0, half)],
    ...['Brooklyn', 'Queens', 'Bronx', 'Staten Island'].map((name): [string, ZoneShape[]] => [name, within(name)]),
  ];
  return areas
    .filter(([, own]) => own.length > 0)
    .map(([name, own]) => ({ name, box: boxOf(own.flatMap(({ polygons }) => polygons[0][0])) }));
}

function boxOf(points: Ring): Box {
  const [[left, right], [top, bottom]] = [0, 1].map((axis) =>
    [Math.min, Math.max].map((pick) => points.reduce((end, point) => pick(end, point[axis]), points[0][axis])),
  );
  const margin = Math.max(right - left, bottom - top) / 40;
  return [left - margin, top - margin, right - left + 2 * margin, bottom - top + 2 * margin];
}
