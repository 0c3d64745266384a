import { seededRandom } from '../../core/random.js';

/** Trips between two different zones. */
export interface Link {
  from: number;
  to: number;
  miles: number;
  trips: number;
}

/** One more than a map has, as room for the detours round rivers. */
const DIMENSIONS = 3;
const SWEEPS = 60;

/**
 * Lays zones out so that the distances between them match those driven, by stress majorisation (Gansner, Koren and
 * North, 2004). The map then gives miles for routes that nobody has driven: NaN if a zone has no link at all.
 */
export function mapZones(zoneCount: number, links: readonly Link[]): (from: number, to: number) => number {
  const neighbours = Array.from({ length: zoneCount }, () => [] as { zone: number; miles: number; weight: number }[]);
  for (const { from, to, miles, trips } of links) {
    // A route driven once may be a detour, and a long one has more room for error.
    const weight = trips / (trips + 3) / (miles + 1);
    neighbours[from].push({ zone: to, miles, weight });
    neighbours[to].push({ zone: from, miles, weight });
  }
  const random = seededRandom();
  const places = Float64Array.from({ length: zoneCount * DIMENSIONS }, random);
  const between = (from: number, to: number) => {
    let squares = 0;
    for (let axis = 0; axis < DIMENSIONS; axis++) {
      squares += (places[from * DIMENSIONS + axis] - places[to * DIMENSIONS + axis]) ** 2;
    }
    return Math.sqrt(squares);
  };
  const wanted = new Float64Array(DIMENSIONS);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    neighbours.forEach((others, zone) => {
      if (others.length === 0) return;
      let weights = 0;
      wanted.fill(0);
      for (const other of others) {
        const stretch = other.miles / Math.max(1e-9, between(zone, other.zone));
        for (let axis = 0; axis < DIMENSIONS; axis++) {
          const there = places[other.zone * DIMENSIONS + axis];
          wanted[axis] += other.weight * (there + stretch * (places[zone * DIMENSIONS + axis] - there));
        }
        weights += other.weight;
      }
      for (let axis = 0; axis < DIMENSIONS; axis++) places[zone * DIMENSIONS + axis] = wanted[axis] / weights;
    });
  }
  return (from, to) => (neighbours[from].length > 0 && neighbours[to].length > 0 ? between(from, to) : NaN);
}
