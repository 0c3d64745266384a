import assert from 'node:assert/strict';
import { periodOf } from '#lib/lake/clean/period.js';
import { activeRules, STUDY_BOUNDS } from '#lib/lake/clean/rules.js';
import { ingest } from '#lib/lake/ingest.js';
import { SILVER_SCHEMA, TRIP_HASH_RANGE } from '#lib/lake/silver-schema.js';
import { assertAllClose } from '../support/assert.js';
import { scratchFolder } from '../support/paths.js';
import { between, csvOf, listening, readRows, saveFile, saveParquet, trip, trips, withWorkspace } from './fixtures.js';

describe('cleaning', () => {
  it("clips each service's fares at its own fences", async () => {
    const fares = (color: string, all: number[]) => all.map((fare, at) => trip(at, { color, fare_amount: fare }));
    const data = saveFile(csvOf([...fares('yellow', [5, 10, 12, 14, 20, 70]), ...fares('green', [60, 70, 80])]));
    await withWorkspace({ data, rules: { fare_outlier: 0.25 } }, async (workspace) => {
      const [green, yellow] = workspace.intake.fences;
      // Quartiles of six values lie at ranks 1.25 and 3.75: 10.5 and 18.5, so the fences are 12 beyond them.
      assertAllClose(
        [yellow.lowQuantile, yellow.highQuantile, yellow.low, yellow.high],
        [10.5, 18.5, -1.5, 30.5],
        1e-12,
      );
      assert.deepEqual(yellow.before, { rows: 6, min: 5, max: 70 });
      assert.deepEqual(yellow.after, { rows: 5, min: 5, max: 20 });
      assert.deepEqual([green.low, green.high, green.after.rows], [50, 90, 3]);
      assert.deepEqual(await workspace.query('SELECT service, fare, reason FROM rejected'), [
        { service: 'yellow', fare: 70, reason: 'fare_outlier' },
      ]);
      assert.deepEqual(await workspace.query('SELECT count(*) AS trips FROM unclipped'), [{ trips: 9 }]);
    });
  });

  it("applies the studies' bounds only when asked, and remembers settings until data is named again", async () => {
    const odd = [
      trip(0, { ...between('2023-01-20 10:00:00', '2023-01-20 10:00:30'), trip_distance: 0.4 }),
      trip(0, between('2023-01-20 10:00:00', '2023-01-20 12:01:00')),
      trip(11, { trip_distance: 0.3 }),
      trip(0, { ...between('2023-01-21 10:00:00', '2023-01-21 11:00:00'), trip_distance: 50 }),
      trip(12, { passenger_count: 0 }),
      trip(13, { passenger_count: 6 }),
      trip(14, { fare_amount: 20, tip_amount: 51 }),
    ];
    const [out, data] = [scratchFolder(), saveFile(csvOf([...odd, ...trips(2), trip(1)]))];
    const each = Object.fromEntries(Object.keys(STUDY_BOUNDS).map((reason) => [reason, 1]));
    assert.deepEqual((await ingest({ out, data, rules: STUDY_BOUNDS })).rejected, { duplicate: 1, ...each });
    const loosened = await ingest({ out, rules: { duplicate: false, too_long: 121 } });
    assert.deepEqual([loosened.kept, loosened.rejected.too_short], [4, 1]);
    assert.equal(loosened.rules.find(({ reason }) => reason === 'too_long')?.about, 'Longer than 121 min');
    assert.deepEqual((await ingest({ out, data })).rejected, { duplicate: 1 });
  });

  it('refuses settings that mean nothing', () => {
    assert.throws(() => activeRules({ ['too_slow' as 'too_fast']: 1 }), /no cleaning rule "too_slow".*too_fast/);
    assert.throws(() => activeRules({ duplicate: 3 }), /on or off/);
    assert.throws(() => activeRules({ too_fast: NaN }), /0 or more/);
    assert.throws(() => activeRules({ fare_outlier: 0.99 }), /below 0.5/);
  });

  it('finds duplicates and refunds across files and formats', async () => {
    const refund = trip(2, { fare_amount: -12.5, total_amount: -17 });
    const data = [saveFile(csvOf(trips(3)), 'a.csv'), await saveParquet([trip(1), refund, trip(3)], '*', 'b.parquet')];
    const { files } = await ingest({ out: scratchFolder(), data });
    assert.deepEqual(
      files.map(({ name, kept, rejected }) => [name, kept, rejected]),
      [
        ['a.csv', 2, { refund: 1 }],
        ['b.parquet', 1, { refund: 1, duplicate: 1 }],
      ],
    );
  });

  it('skips a rule whose column a file lacks, and gives silver its whole schema', async () => {
    const data = saveFile(
      'fare_amount,pickup_datetime\n9.5,2012-05-01 10:00:00 UTC\n-1,2012-05-02 10:00:00 UTC',
      'train.csv',
    );
    const task = listening();
    await withWorkspace({ data, ...task }, async (workspace) => {
      assert.deepEqual([workspace.trips, workspace.services], [1, ['yellow']]);
      assert.deepEqual(workspace.lacks('fare', 'distance_miles', 'weekday', 'tip'), ['distance_miles', 'tip']);
      const columns = await workspace.query<{ column_name: string; column_type: string }>('DESCRIBE silver');
      const types = columns.map((column) => [column.column_name, column.column_type.replace('VARCHAR', 'STRING')]);
      assert.deepEqual(types, Object.entries(SILVER_SCHEMA));
    });
    assert.match(task.heard.join(), /train.csv: .*yellow is assumed; --service/);
  });

  it('tells the service by columns, then by name, then by the setting', async () => {
    const plain = 'pickup_datetime,fare_amount\n2023-01-16 08:00:00,9';
    const files = [
      saveFile(csvOf(trips(1)), 'green.csv'),
      saveFile('hvfhs_license_num,base_passenger_fare,trip_time\nHV0003,9,90', 'yellow.csv'),
      saveFile('tpep_pickup_datetime,lpep_pickup_datetime,fare\n,2023-01-16 08:00:00,9\n2023-01-16 08:00:00,,9'),
      saveFile(plain, 'Yellow cabs.csv'),
      saveFile(plain, 'trips.csv'),
    ];
    const rows = await readRows(files, 'service, duration_min', { service: 'green' });
    assert.deepEqual(
      rows.map(({ service }) => service),
      ['yellow', 'fhvhv', 'green', 'yellow', 'yellow', 'green'],
    );
    assert.equal(rows[1].duration_min, 1.5);
  });

  it('hashes trips evenly, and without regard to money', async () => {
    const rows = await readRows(
      saveFile(csvOf([trip(0, { fare_amount: 99, total_amount: 99 }), ...trips(5000)])),
      'trip_hash',
    );
    const [richer, ...hashes] = rows.map((row) => Number(row.trip_hash));
    assert.equal(richer, hashes[0]);
    const tenths = Array.from(
      { length: 10 },
      (_, tenth) => hashes.filter((hash) => Math.floor((10 * hash) / TRIP_HASH_RANGE) === tenth).length,
    );
    // Four standard deviations of a binomial count.
    assertAllClose(tenths, Array<number>(10).fill(500), 4 * Math.sqrt(5000 * 0.1 * 0.9));
  });

  it("finds a file's period", () => {
    const cases: [Record<string, number>, string, string][] = [
      [{ '2009-01': 2, '2022-12': 3, '2023-01': 60000, '2023-02': 9 }, 'trips.csv', '2023-01 2023-01'],
      [{ '2009-01': 1, '2023-01': 5, '2088-01': 1 }, 'trips.csv', '2023-01 2023-01'],
      [{ '2022-06': 10, '2023-01': 90 }, 'yellow_2023-01.csv', '2023-01 2023-01'],
      [{ '2022-06': 50, '2023-01': 50 }, 'yellow_2023-01.csv', '2022-06 2023-01'],
      [{ '2019-01': 900, '2023-01': 100 }, 'joined.csv', '2019-01 2023-01'],
      [{ '2009-03': 1, '2010-08': 2, '2012-01': 1, '2014-02': 1, '2015-06': 1 }, 'sparse.csv', '2009-03 2015-06'],
    ];
    for (const [months, name, expected] of cases)
      assert.equal(Object.values(periodOf(months, name)).join(' '), expected);
  });
});
