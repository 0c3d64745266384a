import assert from 'node:assert/strict';
import { compareFences } from '#lib/chapters/eda/questions/fences.js';
import { fenceAnswer } from '#lib/chapters/eda/cleaning.js';
import { assertClose } from '../../support/assert.js';
import { silverWorkspace, type Trip } from '../../support/silver.js';

// 101 fares, so that the k% quantile is the fare of rank k: 50 at $10, 48 at $20, two JFK trips, and one of $900.
const FARES = [...new Array<number>(50).fill(10), ...new Array<number>(48).fill(20), 70, 70, 900];
const TRIPS = FARES.map((fare): Trip => ({ fare, rate_code: fare === 70 ? 2 : 1 }));

async function compared(rule: boolean | number) {
  const workspace = await silverWorkspace(TRIPS, { rules: { fare_outlier: rule } });
  return compareFences(workspace).finally(() => workspace.close());
}

describe('compareFences', () => {
  it('shows that quartiles would delete the JFK trips that the wide fences keep', async () => {
    const comparisons = await compared(true);
    const [{ wide, quartile, bins }] = comparisons;
    assert.deepEqual([wide.low, wide.high], [10 - 1.5 * 60, 70 + 1.5 * 60]);
    assert.deepEqual([wide.applied, wide.dropped, wide.jfkDropped], [true, 1, 0]);
    assert.deepEqual([quartile.low, quartile.high], [10 - 1.5 * 10, 20 + 1.5 * 10]);
    assert.deepEqual([quartile.applied, quartile.dropped, quartile.jfkDropped], [false, 3, 2]);
    assert.deepEqual(quartile.before, { rows: 101, min: 10, max: 900 });
    assert.deepEqual(quartile.after, { rows: 98, min: 10, max: 20 });
    assertClose(quartile.droppedFareShare, 1040 / 2500, 1e-12);
    assert.deepEqual(
      bins.map(({ trips }) => trips),
      [50, 48, 2, 1],
    );
    assert.match(fenceAnswer(comparisons).text, /drop \*\*1 trip\*\*.*would drop \*\*3\*\*.*every one of the 2 trips/);
  });

  it('compares the same fares when cleaning used the quartiles, or no fences', async () => {
    for (const rule of [0.25, false]) {
      const [{ wide, quartile }] = await compared(rule);
      assert.deepEqual([wide.applied, wide.high, wide.dropped], [false, 160, 1]);
      assert.deepEqual([quartile.applied, quartile.high, quartile.dropped], [rule === 0.25, 35, 3]);
    }
  });
});
