import { seededRandom, shuffle } from '../../core/random.js';

/** Trips between two different zones. */
export interface Link {
  from: number;
  to: number;
  miles: number;
  trips: number;
}

const SWEEPS = 50;

/** Large steps at first shake the map out of folds, and small ones at last let it settle. */
const FIRST_STEP = 40;
const LAST_STEP = 0.02;

/**
 * Lays zones out so that the distances between them match those driven, by stochastic descent on the stress (Zheng,
 * Pawar and Goodman, 2019). The map then gives miles for routes that nobody has driven: NaN if a zone has no link.
 */
export function mapZones(zoneCount: number, links: readonly Link[]): (from: number, to: number) => number {
  const random = seededRandom();
  const [x, y] = [0, 1].map(() => Float64Array.from({ length: zoneCount }, random));
  const between = (a: number, b: number) => Math.sqrt((x[a] - x[b]) ** 2 + (y[a] - y[b]) ** 2);
  const order = shuffle(random, [...links]);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const step = FIRST_STEP * (LAST_STEP / FIRST_STEP) ** (sweep / (SWEEPS - 1));
    for (const { from, to, miles, trips } of order) {
      const now = Math.max(1e-9, between(from, to));
      // A route driven once may be a detour, and a large error is more often the record's than the map's.
      const weight = trips / (trips + 3) / Math.max(1, Math.abs(now - miles));
      const pull = (Math.min(1, step * weight) * (now - miles)) / now / 2;
      draw(x, from, to, pull);
      draw(y, from, to, pull);
    }
  }
  const linked = new Set(links.flatMap(({ from, to }) => [from, to]));
  return (from, to) => (linked.has(from) && linked.has(to) ? between(from, to) : NaN);
}

/** Moves two zones towards each other, each by a share of the gap between them. */
function draw(axis: Float64Array, a: number, b: number, share: number): void {
  const move = share * (axis[a] - axis[b]);
  axis[a] -= move;
  axis[b] += move;
}
