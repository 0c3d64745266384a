import assert from 'node:assert/strict';
import { seededRandom } from '#lib/core/random.js';
import { bandOf } from '#lib/models/intervals.js';
import { tailsOf } from '#lib/models/training/tails.js';
import { assertClose } from '../support/assert.js';

describe("an interval's tails", () => {
  const rows = 20_000;
  const never = () => false;

  it('are those of lopsided errors, whatever fixed fares lie among them', () => {
    const random = seededRandom();
    const isFixed = (row: number) => row % 2 === 0;
    // An exponential, less its mean, has the quantile -log(1 - p) - 1.
    const misses = Float64Array.from({ length: rows }, (_, row) => (isFixed(row) ? 0 : -Math.log(random()) - 1));
    const [below, above, most] = tailsOf({ misses, cells: new Float32Array(rows), isFixed, isUnmetered: never })[0];
    assertClose(below, 1 + Math.log(0.95), 0.01);
    assertClose(above, -Math.log(0.05) - 1, 0.12);
    assertClose(most, -Math.log(0.1) - 1, 0.1);
  });

  it('hold the trips that turn out shortest and longest more evenly before the trip', () => {
    const random = seededRandom();
    const usual = Float32Array.from({ length: rows }, () => 0.7 * Math.exp(3 * random() ** 2));
    const misses = Float64Array.from(usual, () => random() + random() + random() - 1.5);
    const driven = usual.map((miles, row) => miles * Math.exp(0.6 * misses[row]));
    const held = { misses, cells: usual.map(bandOf), isFixed: never, isUnmetered: never };
    const worst = (tails: ReturnType<typeof tailsOf>) =>
      Math.max(
        ...[0, 1, 2, 3, 4].map((band) => {
          const own = [...driven.keys()].filter((row) => bandOf(driven[row]) === band);
          const within = own.filter((row) => {
            const [below, above] = tails[held.cells[row]];
            return -below <= misses[row] && misses[row] <= above;
          });
          return Math.abs(within.length / own.length - 0.9);
        }),
      );
    const [even, balanced] = [worst(tailsOf(held)), worst(tailsOf({ ...held, driven }))];
    assert.ok(balanced < 0.02 && balanced < even / 2, `${balanced}, and ${even} with even tails`);
  });
});
