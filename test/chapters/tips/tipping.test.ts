import assert from 'node:assert/strict';
import * as tips from '#lib/chapters/tips.js';
import { LacksData } from '#lib/core/errors.js';
import { openWorkspace } from '#lib/lake/open-workspace.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { assertAllClose, assertClose } from '../../support/assert.js';
import { withWorkspace, writeTrips } from '../../support/models.js';
import { scratchFolder } from '../../support/paths.js';

const [CARD, CASH] = [1, 2];

function trip(start: string, miles: number, fare: number, tip: number, payment: number) {
  return {
    tpep_pickup_datetime: `2023-01-${start}:00:00`,
    tpep_dropoff_datetime: `2023-01-${start}:30:00`,
    trip_distance: miles,
    payment_type: payment,
    fare_amount: fare,
    tip_amount: tip,
    total_amount: fare + tip,
  };
}

describe('the tables of tips', () => {
  // The 1st was a Sunday.
  const cash = trip('02 09', 1.2, 20, 0, CASH);
  const card = [trip('01 08', 1, 10, 3, CARD), trip('01 08', 1.9, 30, 3.01, CARD), trip('02 09', 4, 20, 0, CARD)];
  let workspace: Workspace;
  before(async () => (workspace = await openWorkspace({ out: scratchFolder(), data: writeTrips([...card, cash]) })));
  after(() => workspace.close());

  it('keeps cash trips out of the answer, and says what counting them would do', async () => {
    const payments = await tips.tipsByPayment(workspace);
    assertClose(tips.tippedShares(payments).yellowTipped, 2 / 3, 1e-12);
    // 6.01 / 3 and 6.01 / 4
    assert.match(tips.cashEffect(payments).text, /is \\\$2\.00; .* would read \\\$1\.50/);
  });

  it('rounds tips up, so that no tip is a bin of its own', async () => {
    assert.deepEqual(
      (await tips.tipsByAmount(workspace)).map((row) => row.tip_up_to),
      [0, 3, 4],
    );
    assert.deepEqual(
      (await tips.tipsByFare(workspace)).map((row) => [row.fare_from, row.tip_up_to, row.mean_miles]),
      [
        [10, 3, 1],
        [20, 0, 4],
        [30, 4, 1.9],
      ],
    );
  });

  it('divides total tips by total fares, by distance and by hour of the week', async () => {
    const byDistance = await tips.tipsByDistance(workspace);
    assertAllClose(
      byDistance.flatMap((row) => [row.miles_from, row.mean_fare, row.tip_share]),
      [1, 20, 6.01 / 40, 4, 20, 0],
      1e-12,
    );
    const byHour = await tips.tipsByHour(workspace);
    assertAllClose(
      byHour.flatMap((row) => [row.weekday, row.pickup_hour, row.trips]),
      [1, 9, 1, 7, 8, 2],
      0,
    );
  });

  it('correlates the tip with the columns that vary', async () => {
    const found = await tips.tipCorrelations(workspace);
    assert.deepEqual(
      found.map(({ label }) => label),
      ['Fare', 'Distance', 'Hour of pickup'],
    );
    // The fares lie −10, 10 and 0 from their mean.
    const tipSquares = 3 ** 2 + 3.01 ** 2 - 6.01 ** 2 / 3;
    assertClose(found[0].correlation, (-10 * 3 + 10 * 3.01) / Math.sqrt(200 * tipSquares), 1e-9);
  });

  it('says so where there is no sales tax, or no recorded tip', async () => {
    await assert.rejects(tips.tipsBySalesTax(workspace), LacksData);
    await withWorkspace({ data: writeTrips([cash]) }, (only) => assert.rejects(tips.tipsByAmount(only), LacksData));
  });
});
