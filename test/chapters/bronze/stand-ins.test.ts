import assert from 'node:assert/strict';
import { findStandInFares, standInAnswer, standInTable } from '#lib/chapters/bronze.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { stepsFrom } from '#lib/trips/trips.js';
import { silverWorkspace, type Trip } from '../../support/silver.js';

/** Trips of 1 to 20 miles at $4 a mile, so with a mean price of $42. */
const priced = (vendor: number, fare?: number) =>
  Array.from({ length: 20 }, (_, at): Trip => {
    const price = 4 * (at + 1);
    return { vendor, distance_miles: at + 1, fare: fare ?? price, tip: 0, total: price };
  });

describe('fares that aren’t fares, in the first chapter', () => {
  let workspace: Workspace;
  before(async () => (workspace = await silverWorkspace([...priced(1), ...priced(2), ...priced(2), ...priced(6, 2)])));
  after(() => workspace.close());

  it('are shown by vendor and month, with what they would do to the mean', async () => {
    const found = await findStandInFares(workspace);
    assert.deepEqual(standInTable(found)?.rows, [
      ['Myle', '2023-01', '20', '25.0%', '$2.00', '$42.00', '0.00', '1.00'],
    ]);
    assert.match(
      standInAnswer(found)?.text ?? '',
      /Vendor 6 .*20 yellow trips.*January 2023.*from \\\$42\.00 to \\\$32\.00/,
    );
  });

  it('go unmentioned for a selection that has none', async () => {
    const found = await findStandInFares(stepsFrom(workspace).where('vendor < 6'));
    assert.deepEqual([standInTable(found), standInAnswer(found)], [undefined, undefined]);
  });
});
