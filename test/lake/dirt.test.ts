import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { assertClose } from '../support/assert.js';
import {
  between,
  csvOf,
  listening,
  readRows,
  saveFile,
  saveParquet,
  saveZones,
  trip,
  trips,
  withWorkspace,
  type Trip,
} from './fixtures.js';

const TIMES = 'pickup_at, dropoff_at';
const FIRST = { pickup_at: '2023-01-16 08:00:00', dropoff_at: '2023-01-16 08:10:00' };

const read = (rows: Trip[], columns: string) => readRows(saveFile(csvOf(rows)), columns);

describe('dirt in the way a file is written', () => {
  it('casts each file to one schema, whatever its types', async () => {
    const files = [
      await saveParquet([trip(0)], '* REPLACE (2::INTEGER AS trip_distance, NULL::INTEGER AS extra)', 'a.parquet'),
      await saveParquet(
        [trip(1)],
        '* REPLACE (2.7::DOUBLE AS trip_distance, 3::DOUBLE AS passenger_count)',
        'b.parquet',
      ),
      await saveParquet([trip(2)], "* REPLACE (8.9::FLOAT AS trip_distance, 'nan'::DOUBLE AS extra)", 'c.parquet'),
    ];
    assert.deepEqual(await readRows(files, 'distance_miles, passengers, extra, malformed'), [
      { distance_miles: 2, passengers: 1, extra: null, malformed: null },
      { distance_miles: 2.7, passengers: 3, extra: 1, malformed: null },
      { distance_miles: 8.9, passengers: 1, extra: null, malformed: null },
    ]);
  });

  it('makes one column of airport_fee and Airport_fee', async () => {
    const rows = [trip(0, { airport_fee: 1.25, Airport_fee: '' }), trip(1, { Airport_fee: 1.75 })];
    const fees = await readRows([saveFile(csvOf(rows)), await saveParquet(rows)], 'airport_fee AS fee');
    assert.deepEqual(
      fees.map(({ fee }) => fee),
      [1.25, 1.75, 1.25, 1.75],
    );
  });

  it('reads the same instants from nanoseconds, milliseconds and UTC', async () => {
    const as = (type: string) =>
      saveParquet([trip(0)], `* REPLACE (tpep_pickup_datetime::${type} AS tpep_pickup_datetime)`);
    const files = [await as('TIMESTAMP_NS'), await as('TIMESTAMP_MS'), await as('TIMESTAMPTZ'), await as('VARCHAR')];
    assert.deepEqual(await readRows(files, TIMES), [FIRST, FIRST, FIRST, FIRST]);
  });

  it('keeps a new column, and names an unknown one', async () => {
    const data = saveFile(csvOf([trip(0, { cbd_congestion_fee: 0.75, "driver's mood": 'calm' })]));
    const task = listening();
    const rows = await withWorkspace({ data, ...task }, (workspace) =>
      workspace.query('SELECT cbd_congestion_fee, other_columns FROM bronze'),
    );
    assert.deepEqual(rows, [{ cbd_congestion_fee: 0.75, other_columns: `{"driver's mood":"calm"}` }]);
    assert.match(task.heard.join(), /unknown columns.*driver's mood/);
  });

  it('reads codes written 1.0 or as words, and numbers written 0E-9', async () => {
    const rows = [
      trip(0, { RatecodeID: '1.0', tip_amount: '0E-9', payment_type: 'CSH', VendorID: 'CMT' }),
      trip(1, { RatecodeID: '2.7', payment_type: 'No Charge', VendorID: 'ACME' }),
    ];
    assert.deepEqual(await read(rows, 'rate_code, tip, payment_type, vendor, malformed'), [
      { rate_code: 1, tip: 0, payment_type: 2, vendor: 1, malformed: null },
      { rate_code: null, tip: 2, payment_type: 3, vendor: null, malformed: null },
    ]);
  });

  it('reads every row despite extra empty cells, a blank line, mixed line ends and spaces round names', async () => {
    const [header, first, second] = csvOf(trips(2)).split('\n');
    const data = saveFile(`${header.replaceAll(',', ' , ')} \n\r\n${first},,\r\n${second}\n`);
    assert.deepEqual(await readRows(data, 'source_row, total, malformed'), [
      { source_row: 3, total: 17, malformed: null },
      { source_row: 4, total: 17, malformed: null },
    ]);
  });

  it("reads Open Data's dates and quoted thousands", async () => {
    const row = trip(0, { ...between('03/25/2017 8:55:43 AM', '2023 Jan 01 12:32:10 AM'), fare_amount: '"1,234.50"' });
    assert.deepEqual(await read([row], `${TIMES}, fare`), [
      { pickup_at: '2017-03-25 08:55:43', dropoff_at: '2023-01-01 00:32:10', fare: 1234.5 },
    ]);
  });

  it("doesn't shift a time that has a zone after it", async () => {
    const zoned = (zone: string) => trip(0, between(FIRST.pickup_at + zone, FIRST.dropoff_at + zone));
    assert.deepEqual(await read(['+00:00', ' UTC', '-05:00'].map(zoned), TIMES), [FIRST, FIRST, FIRST]);
  });

  it('gives the same for a pandas index, snake_case and camelCase', async () => {
    const files = [
      ',vendor_id,pickup_datetime,trip_distance,pickup_location_id,fare_amount\n0,2,2023-01-16 08:00:00,2,161,12.5',
      'vendorID,tpepPickupDateTime,tripDistance,puLocationId,fareAmount\n2,2023-01-16 08:00:00,2,161,12.5',
    ].map((text) => saveFile(text));
    const [snake, camel] = await readRows(files, '* EXCLUDE (source_file, input_row)');
    assert.deepEqual(snake, camel);
    assert.deepEqual([snake.vendor, snake.pickup_zone_id, snake.fare], [2, 161, 12.5]);
  });

  it('finds zones from coordinates where the shapes are at hand, and from names', async () => {
    const start = 'pickup_datetime,fare_amount';
    const files = [
      saveFile(
        `${start},Start_Lon,Start_Lat,End_Lon,End_Lat\n2009-01-16 08:00:00,9,-73.99,40.71,-73.97,40.71\n,9,0,0,,`,
      ),
      saveFile(Buffer.from(`${start},pickup_zone,dropoff_zone\n,9,jfk airport,Café d'Or'); --`, 'latin1')),
    ];
    const columns = 'pickup_zone_id AS start, dropoff_zone_id AS stop, dropoff_borough AS borough, is_airport';
    const nowhere = { start: null, stop: null, borough: null, is_airport: null };
    assert.deepEqual(await readRows(files, columns, { zones: saveZones() }), [
      { start: 161, stop: 132, borough: 'Queens', is_airport: true },
      nowhere,
      { start: 132, stop: 161, borough: 'Manhattan', is_airport: true },
    ]);
    assert.deepEqual(await readRows(files, columns), [nowhere, nowhere, nowhere]);
  });

  it('allows for the change of clocks', async () => {
    const cases: [string, string, number][] = [
      ['2023-03-12 01:53:53', '2023-03-12 03:04:21', 10 + 28 / 60],
      ['2023-03-11 23:50:00', '2023-03-12 03:10:00', 140],
      ['2023-03-12 03:05:00', '2023-03-12 03:20:00', 15],
      ['2023-03-05 01:50:00', '2023-03-05 03:00:00', 70],
      ['2023-11-05 01:55:00', '2023-11-05 01:10:00', 15],
      ['2023-11-05 01:55:00', '2023-11-05 02:10:00', 15],
      ['2023-11-05 00:50:00', '2023-11-05 02:10:00', 140],
      ['2023-11-12 01:55:00', '2023-11-12 01:10:00', -45],
    ];
    const rows = await read(
      cases.map(([from, to]) => trip(0, between(from, to))),
      'duration_min',
    );
    cases.forEach(([from, , minutes], at) => {
      assertClose(Number(rows[at].duration_min), minutes, 1e-9, from);
    });
  });

  it('refuses what is no trip file, naming it and the cause', async () => {
    const [parquet, csv] = [readFileSync(await saveParquet(trips(3))), csvOf(trips(500))];
    const cases: [string | Uint8Array, RegExp][] = [
      ['<?xml version="1.0"?><Error><Code>AccessDenied</Code></Error>', /an XML page/],
      ['\n<!DOCTYPE html><html></html>', /an HTML page/],
      ['version https://git-lfs.github.com/spec/v1\noid sha256:00\n', /a Git LFS pointer/],
      [parquet.subarray(0, -20), /cut off/],
      [Buffer.from(parquet).fill(255, parquet.length - 200, parquet.length - 8), /damaged/],
      [gzipSync(csv).subarray(0, -400), /cut off/],
      [gzipSync(gzipSync(csv)), /gzipped twice/],
      ['', /empty/],
      ['PK\x03\x04', /a zip archive/],
      ['name,age\nx,3\n', /no header names/],
    ];
    for (const [content, cause] of cases) {
      const message = new RegExp(`yellow_2023-01\\.parquet.*${cause.source}`);
      await assert.rejects(readRows(saveFile(content, 'yellow_2023-01.parquet'), '*'), { name: 'InputError', message });
    }
  });
});

describe('dirt in the trips', () => {
  const refund = { fare_amount: -12.5, total_amount: -17, tip_amount: 0, payment_type: 4 };
  /** Each case's rows, with the reason each must be rejected for, or what silver must hold of it. */
  const cases: Record<string, [Trip, string | Record<string, unknown>][]> = {
    'rejects dates far outside the period, and keeps a trip just over its edge': [
      [trip(0, between('2008-12-31 23:00:00', '2008-12-31 23:10:00')), 'out_of_period'],
      [trip(30, { tpep_dropoff_datetime: '3019-01-16 08:10:00' }), 'out_of_period'],
      [
        trip(0, between('2022-12-31 23:55:00', '2023-01-01 00:05:00')),
        { weekday: 6, is_weekend: true, pickup_hour: 23 },
      ],
    ],
    'rejects both halves of a refund, and one trip for each': [
      [trip(40), 'refund'],
      [trip(40, refund), 'refund'],
      [trip(41, refund), 'fare_not_positive'],
      [trip(42, { total_amount: 19 }), { total: 19 }],
      [trip(42), 'refund'],
      [trip(42, refund), 'refund'],
    ],
    'keeps the first of equal rows': [
      [trip(45), { fare: 12.5 }],
      [trip(45), 'duplicate'],
      [trip(45, { passenger_count: 2 }), { passengers: 2 }],
    ],
    'keeps null passengers, rate code and payment type': [
      [
        trip(50, { passenger_count: '', RatecodeID: 'NA', payment_type: '' }),
        { passengers: null, rate_code: null, payment_type: null },
      ],
    ],
    "keeps vendor 7's trips, with no duration": [
      [trip(0, { VendorID: 7, ...between('2023-01-20 10:00:00', '2023-01-20 10:00:00') }), { duration_min: null }],
      [trip(0, between('2023-01-21 10:00:00', '2023-01-21 10:00:00')), 'duration_not_positive'],
    ],
    'keeps the total as it is where its parts exceed it': [[trip(60, { VendorID: 1, extra: 3.5 }), { total: 17 }]],
    'rejects 278,990 miles, with a duration or without': [
      [trip(70, { trip_distance: 278990 }), 'too_fast'],
      [
        trip(0, { VendorID: 7, trip_distance: 278990, ...between('2023-01-22 10:00:00', '2023-01-22 10:00:00') }),
        'impossible_distance',
      ],
    ],
    'rejects what is missing, not positive or out of all proportion': [
      [trip(80, { tpep_dropoff_datetime: '' }), 'missing_time'],
      [trip(81, { trip_distance: '' }), 'missing_distance'],
      [trip(82, { fare_amount: 'NaN' }), 'missing_fare'],
      [trip(83, { trip_distance: 0 }), 'distance_not_positive'],
      [trip(84, { total_amount: 0 }), 'total_not_positive'],
      [trip(85, { tip_amount: 400 }), 'tip_out_of_proportion'],
      [trip(86, { total_amount: 9000 }), 'total_out_of_proportion'],
      [trip(87, { fare_amount: 'twelve' }), 'malformed'],
      [trip(88, { fare_amount: 'Infinity' }), 'malformed'],
      [trip(89, { tpep_pickup_datetime: '2023-02-30 10:00:00' }), 'malformed'],
    ],
  };
  const rows = [...Object.values(cases).flatMap((each) => each.map(([row]) => row)), ...trips(20)];
  let outcomes: Record<string, unknown>[];

  before(async () => {
    await withWorkspace({ data: saveFile(csvOf(rows)) }, async (workspace) => {
      const { read, kept, rejected } = workspace.intake;
      assert.deepEqual([read, kept + Object.values(rejected).reduce((a, b) => a + b)], [rows.length, rows.length]);
      outcomes = await workspace.query(
        'SELECT bronze.*, reason FROM bronze LEFT JOIN rejected USING (source_file, source_row) ORDER BY source_row',
      );
      assert.deepEqual(await workspace.query('SELECT count(*) AS kept FROM silver'), [{ kept }]);
    });
  });

  for (const [title, expectations] of Object.entries(cases)) {
    it(title, () => {
      for (const [row, expected] of expectations) {
        const wanted = typeof expected === 'string' ? { reason: expected } : { reason: null, ...expected };
        const outcome = outcomes[rows.indexOf(row)];
        assert.deepEqual(Object.fromEntries(Object.keys(wanted).map((name) => [name, outcome[name]])), wanted);
      }
    });
  }
});
