import { randomInteger, type Random } from '../../core/random.js';
import type { Table } from './table.js';

/**
 * Greedy k-means++ (Arthur and Vassilvitskii, 2007): each seed is the best of a few rows drawn in proportion to their
 * squared distance from the seeds so far. Undefined if there are fewer than `k` distinct rows.
 */
export function chooseSeeds(table: Table, k: number, random: Random): number[][] | undefined {
  if (table.rows < k) return undefined;
  const address = table.buffer('closest', table.capacity * Float32Array.BYTES_PER_ELEMENT);
  const closest = table.team.view(Float32Array, address, table.rows).fill(Infinity);
  const shorten = (row: number, keep: boolean) =>
    table.blockSums(1, (sums) => {
      table.run('shortenDistances', row, address, Number(keep), sums);
    });
  const seeds = [randomInteger(random, table.rows)];
  while (seeds.length < k) {
    const blocks = shorten(seeds[seeds.length - 1], true);
    if (sum(blocks) === 0) return undefined;
    const candidates = Array.from({ length: 2 + Math.floor(Math.log(k)) }, () => {
      const block = draw(blocks, random);
      const first = table.firstRowOf(block);
      return first + draw(closest.subarray(first, table.firstRowOf(block + 1)), random);
    });
    const potentials = candidates.map((row) => sum(shorten(row, false)));
    seeds.push(candidates[potentials.indexOf(Math.min(...potentials))]);
  }
  return seeds.map((row) => table.point(row));
}

function sum(values: Float32Array | Float64Array): number {
  let total = 0;
  for (let at = 0; at < values.length; at++) total += values[at];
  return total;
}

/** An index, in proportion to its weight. */
function draw(weights: Float32Array | Float64Array, random: Random): number {
  const mark = random() * sum(weights);
  let at = 0;
  for (let passed = weights[0]; passed <= mark;) passed += weights[++at];
  return at;
}
