import assert from 'node:assert/strict';
import { compareFences, fareQuantiles } from '#lib/chapters/eda/questions/fences.js';
import { fenceAnswer } from '#lib/chapters/eda/cleaning.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { stepsFrom } from '#lib/trips/trips.js';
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
    assert.match(fenceAnswer(comparisons).text, /drop \*\*1 trip\*\*.*would drop \*\*3\*\*.*every trip on the JFK/);
  });

  describe('on fares whose quantiles lie between two of them', () => {
    const trips = Array.from({ length: 77 }, (_, at): Trip => ({
      fare: at < 76 ? 3 + 0.7 * at : 400,
      vendor: at < 9 ? 1 : 2,
    }));
    let workspace: Workspace;
    before(async () => (workspace = await silverWorkspace(trips, { rules: { fare_outlier: 0.05 } })));
    after(() => workspace.close());

    async function drawn(reach: number) {
      const counts = await stepsFrom(workspace).sql(
        'SELECT service, fare, count(*) AS trips FROM unclipped GROUP BY ALL',
      );
      const ends = { low: `d.lowQuantile - ${reach} * d.range`, high: `d.highQuantile + ${reach} * d.range` };
      const fences = fareQuantiles(counts, [0.05, 0.25])
        .derive({ range: 'd.highQuantile - d.lowQuantile' })
        .derive(ends);
      return (await compareFences(workspace, fences))[0].wide;
    }

    it('knows the fences of cleaning when a notebook draws them, and no others for them', async () => {
      const [ours, wider] = [await drawn(1.5), await drawn(9)];
      // Ranks 3.8 and 72.2 of fares that rise by $0.70.
      assertClose(ours.high, 3 + 0.7 * (72.2 + 1.5 * 68.4), 1e-9);
      assert.deepEqual([ours.applied, ours.dropped, wider.applied, wider.dropped], [true, 1, false, 0]);
    });

    it('holds a selection to the fences of whole files', async () => {
      const [{ wide }] = await compareFences(stepsFrom(workspace).where('vendor = 1'));
      assert.deepEqual([wide.applied, wide.high, wide.before.rows], [true, workspace.intake.fences[0].high, 9]);
    });
  });

  it('compares the same fares when cleaning used the quartiles, or no fences', async () => {
    for (const rule of [0.25, false]) {
      const [{ wide, quartile }] = await compared(rule);
      assert.deepEqual([wide.applied, wide.high, wide.dropped], [false, 160, 1]);
      assert.deepEqual([quartile.applied, quartile.high, quartile.dropped], [rule === 0.25, 35, 3]);
    }
  });
});
