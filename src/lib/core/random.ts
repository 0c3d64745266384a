/** The seed of every split, sample and fit, unless another is given. */
export const DEFAULT_SEED = 42;

/** A source of numbers uniform in [0, 1). */
export type Random = () => number;

/** A seeded source: a Weyl sequence passed through the 32-bit finaliser of MurmurHash3. Its period is 2³². */
export function seededRandom(seed: number = DEFAULT_SEED): Random {
  let state = mix(seed | 0);
  return () => {
    state = (state + 0x9e3779b9) | 0;
    return (mix(state) >>> 0) / 2 ** 32;
  };
}

function mix(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/** A whole number from 0 up to, but not including, `bound`. */
export function randomInteger(random: Random, bound: number): number {
  return Math.floor(random() * bound);
}

/** A standard normal draw (Box and Muller, 1958). */
export function randomNormal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

/** Shuffles in place (Fisher and Yates), and returns the same array. */
export function shuffle<List extends { length: number; [index: number]: unknown }>(random: Random, list: List): List {
  for (let last = list.length - 1; last > 0; last--) {
    const other = randomInteger(random, last + 1);
    [list[last], list[other]] = [list[other], list[last]];
  }
  return list;
}
