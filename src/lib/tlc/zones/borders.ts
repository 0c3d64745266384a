// The zones' shapes, light enough to be kept in a model, so that it can place coordinates wherever it runs.
import simplify from 'simplify-js';
import type { Ring, ZoneShape } from './zone.js';

/** A zone's polygons. A ring is x, y, x, y… in 1/100,000 of a degree, each point counted from the one before. */
export interface Border {
  id: number;
  polygons: number[][][];
}

const STEPS = 100_000;
/** In degrees: about 5 metres, which is what a phone's position is good to. */
const TOLERANCE = 0.00005;

export function bordersOf(shapes: readonly ZoneShape[]): Border[] {
  return shapes.map(({ id, polygons }) => ({ id, polygons: polygons.map((rings) => rings.map(packRing)) }));
}

export function shapesOf(borders: readonly Border[]): ZoneShape[] {
  return borders.map(({ id, polygons }) => ({ id, polygons: polygons.map((rings) => rings.map(unpackRing)) }));
}

function packRing(ring: Ring): number[] {
  const points = ring.map(([x, y]) => ({ x, y }));
  const whole = simplify(points, TOLERANCE, true).flatMap(({ x, y }) => [Math.round(x * STEPS), Math.round(y * STEPS)]);
  return whole.map((value, at) => (at < 2 ? value : value - whole[at - 2]));
}

function unpackRing(steps: number[]): Ring {
  const ring: Ring = [];
  for (let at = 0, x = 0, y = 0; at + 1 < steps.length; at += 2)
    ring.push([(x += steps[at]) / STEPS, (y += steps[at + 1]) / STEPS]);
  return ring;
}
