import assert from 'node:assert/strict';
import { ingest } from '#lib/lake/ingest.js';
import { scratchFolder } from '../support/paths.js';
import { between, csvOf, listening, saveFile, trip, withWorkspace, type Trip } from './fixtures.js';

const milesOf = (at: number) => 1 + ((at * 7) % 17);
const priceOf = (at: number) => 6 + 3.5 * milesOf(at);

/** A vendor's trips, whose totals hold their prices, with whatever it writes as the fare. */
function tripsOf(vendor: number, count: number, fareOf: (at: number) => number, more: Trip = {}, month = '2025-02') {
  return Array.from({ length: count }, (_, at) => {
    const amounts = { trip_distance: milesOf(at), fare_amount: fareOf(at), total_amount: priceOf(at) + 3 };
    return trip(at, { VendorID: vendor, ...amounts, ...more }, month);
  });
}

describe('a fare that is not one', () => {
  it('is found by vendor and month, whatever is written, and its trips stay without a fare', async () => {
    const rows = [
      ...tripsOf(1, 40, priceOf),
      // A real flat fare, over any distance.
      ...tripsOf(2, 40, () => 70, { total_amount: 73 }),
      ...tripsOf(6, 40, priceOf, {}, '2025-01'),
      ...tripsOf(6, 40, (at) => [2.9, 2.9, 2.9, 5.8][at % 4]),
      ...tripsOf(6, 2, () => 2.9, {}, '2025-03'),
      trip(99, { VendorID: 6, trip_distance: 19, fare_amount: 2.9, total_amount: 103 }, '2025-02'),
      ...tripsOf(8, 40, () => 0),
      ...tripsOf(9, 40, (at) => 1 + ((at * 37) % 41) / 10),
      // One trip in four, among real fares.
      ...tripsOf(10, 80, (at) => (at % 4 === 0 ? 999 : priceOf(at))),
    ];
    const task = listening();
    await withWorkspace({ data: saveFile(csvOf(rows)), ...task }, async (workspace) => {
      const { kept, fences, standInFares = [] } = workspace.intake;
      assert.deepEqual([kept, fences[0].before.rows, fences[0].before.min], [rows.length, 180, 9.5]);
      assert.deepEqual(
        standInFares.map(({ vendor, month, trips }) => [vendor, month, trips]),
        [
          [6, '2025-02', 41],
          [6, '2025-03', 2],
          [8, '2025-02', 40],
          [9, '2025-02', 40],
          [10, '2025-02', 20],
        ],
      );
      const [counts] = await workspace.query(`SELECT (SELECT count(fare) FROM silver) AS silver,
        (SELECT count(*) FROM demand) AS demand, count(fare) AS bronze,
        round(corr(total, distance_miles) FILTER (vendor = 6 AND month(pickup_at) = 2), 4) AS r FROM bronze`);
      const r = standInFares[0].totalCorrelation;
      assert.deepEqual(counts, { silver: 180, demand: rows.length, bronze: rows.length, r });
    });
    assert.match(task.heard.join('\n'), /^43 yellow trips of vendor 6 in 2025-02 and 2025-03 .*\$2\.90/m);
  });

  it('has no duration either, where the times give only whole hours', async () => {
    const times = (at: number) => between('2025-02-16 08:02:30', `2025-02-16 0${8 + (at % 2)}:02:${10 + at}`);
    const rows = [
      ...tripsOf(6, 30, () => 2.9).map((row, at) => ({ ...row, ...times(at) })),
      ...tripsOf(8, 20, () => 2.9),
    ];
    const counts = await withWorkspace({ data: saveFile(csvOf(rows)) }, (workspace) =>
      workspace.query('SELECT count(*) AS trips, count(speed_mph) AS timed, count(fare) AS fares FROM silver'),
    );
    assert.deepEqual(counts, [{ trips: 50, timed: 20, fares: 0 }]);
  });

  it('is not seen where the total holds an unlisted tip, or is no price itself', async () => {
    const tipped = tripsOf(1, 60, () => 70).map((row, at) => ({ ...row, total_amount: 80 + milesOf(at) }));
    const remainders = tripsOf(2, 60, () => -4).map((row, at) => ({ ...row, total_amount: 2 + milesOf(at) }));
    const data = saveFile(csvOf([...tipped, ...remainders].map((row) => ({ ...row, tip_amount: undefined }))));
    const { standInFares, rejected } = await ingest({ out: scratchFolder(), data });
    assert.deepEqual([standInFares, rejected], [[], { fare_not_positive: 60 }]);
  });
});
