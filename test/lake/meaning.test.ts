import assert from 'node:assert/strict';
import { ingest } from '#lib/lake/ingest.js';
import type { WorkspaceOptions } from '#lib/lake/options.js';
import { readTrips } from '#lib/models/features/trip-columns.js';
import { assertAllClose } from '../support/assert.js';
import { scratchFolder } from '../support/paths.js';
import { csvOf, listening, readRows, saveFile, saveParquet, saveZones, withWorkspace, type Trip } from './fixtures.js';
import { clockOf, NO_TIMES, PLAIN_NAMES, timeOf, twelve } from './twelve-trips.js';

const each = (value: (at: number) => unknown) => Array.from({ length: 12 }, (_, at) => value(at));
const MINUTES = each((at) => 10 + at) as number[];
const MILES = each((at) => 1.5 + at / 4) as number[];

/** One expression's values in a file of these rows, and the warnings. */
async function read(rows: Trip[] | string, value: string, options: WorkspaceOptions = {}) {
  const task = listening();
  const data = typeof rows === 'string' ? rows : saveFile(csvOf(rows), 'trips.csv');
  const found = await readRows(data, `${value} AS value, malformed`, { ...options, ...task });
  assert.deepEqual(
    found.flatMap(({ malformed }) => malformed ?? []),
    [],
  );
  return { values: found.map((row) => row.value), heard: task.heard.join('\n') };
}

describe('a duration', () => {
  const forms: ((minutes: number) => string | number)[] = [
    (minutes) => minutes,
    (minutes) => 60 * minutes,
    (minutes) => minutes / 60,
    (minutes) => 6e10 * minutes,
    (minutes) => `0 days 00:${minutes}:00`,
    (minutes) => `0:${minutes}:00.000`,
    (minutes) => `${minutes}:00`,
    (minutes) => `00:${minutes}`,
    (minutes) => `P0DT0H${minutes}M0S`,
    (minutes) => `${minutes - 1} min 60 s`,
  ];

  it('is read in any unit and form, by the distances where there are no times', async () => {
    const files = forms.map((form) => saveFile(csvOf(twelve((at) => ({ ...NO_TIMES, trip_time: form(10 + at) })))));
    const rows = await readRows(files, 'duration_min');
    assertAllClose(
      rows.map((row) => Number(row.duration_min)),
      forms.flatMap(() => MINUTES),
      1e-9,
    );
  });

  it('is held against the times, and fills their gaps', async () => {
    for (const form of [forms[0], forms[4]]) {
      const rows = twelve((at) => ({ trip_time: form(10 + at), ...(at === 3 && { tpep_dropoff_datetime: '' }) }));
      assert.deepEqual(await read(rows, 'duration_min'), { values: MINUTES, heard: '' });
    }
    const misnamed = await read(
      twelve((at) => ({ trip_time_in_secs: 10 + at })),
      'duration_min',
    );
    assert.deepEqual(misnamed.values, MINUTES);
    assert.match(misnamed.heard, /trip_time_in_secs is read as minutes/);
  });

  it('never overrides good times', async () => {
    const hours = await read(
      twelve(() => ({ trip_time: '08:15:00' })),
      'duration_min',
    );
    const other = await read(
      twelve(() => ({ trip_time: 3 })),
      'duration_min',
    );
    assert.deepEqual([hours.values, other.values], [MINUTES, MINUTES]);
    assert.match(other.heard, /trip_time \("3"\) agrees with the times in no unit/);
  });

  it('is read from a Parquet interval', async () => {
    const select = '* EXCLUDE (tpep_dropoff_datetime), tpep_dropoff_datetime - tpep_pickup_datetime AS trip_time';
    assert.deepEqual(await read(await saveParquet(twelve(), select), 'duration_min'), { values: MINUTES, heard: '' });
  });
});

describe('units', () => {
  it('come from the header', async () => {
    for (const [name, per] of Object.entries({
      'Trip Distance (mi)': 1,
      'distance [km]': 1.609344,
      distanceInFeet: 5280,
    })) {
      const rows = twelve((at) => ({
        trip_distance: undefined,
        [name]: MILES[at] * per,
        fare_amount: undefined,
        'Fare (¢)': 1250,
      }));
      const { values, heard } = await read(rows, 'distance_miles * fare');
      assertAllClose(
        values as number[],
        MILES.map((miles) => 12.5 * miles),
        1e-9,
      );
      assert.equal(heard, '');
    }
  });

  it('come from the values, where those can only be metres or cents', async () => {
    const rows = twelve((at) => ({
      trip_distance: MILES[at] * 1609.344,
      ...{ fare_amount: 1000 + 100 * at, tip_amount: 200, total_amount: 1350 + 100 * at },
    }));
    const { values, heard } = await read(rows, 'distance_miles + fare + tip + total');
    assertAllClose(
      values as number[],
      MILES.map((miles, at) => miles + 25.5 + 2 * at),
      1e-9,
    );
    assert.match(heard, /trip_distance is read as metres.*\n.*cents .* fare_amount, tip_amount and total_amount/);
  });

  it('are kilometres where the coordinates show it, and may be where the meter does', async () => {
    const rows = (per: number, placed: boolean) =>
      Array.from({ length: 40 }, (_, at) => ({
        tpep_pickup_datetime: timeOf(at),
        trip_distance: 1.3 * (2 + at / 10) * per,
        fare_amount: (3 + 0.7 * Math.ceil(6.5 * (2 + at / 10) + 3)).toFixed(2),
        ...(placed && { start_lon: -74, start_lat: 40.7, end_lon: -74, end_lat: 40.7 + (2 + at / 10) / 69 }),
      }));
    assertAllClose((await read(rows(1.609344, true), 'distance_miles')).values.slice(0, 1) as number[], [2.6], 1e-9);
    assert.match((await read(rows(1.609344, false), 'fare')).heard, /less than the meter charges .* kilometres/);
    assert.doesNotMatch((await read(rows(1, true), 'fare')).heard, /kilometres/);
  });

  it('are not dollars where a tip is a share', async () => {
    const tips: Trip[] = [{ 'Tip (%)': 20 }, { tip: 20 }, { tip: '20%' }, { 'Tip (€)': 2 }];
    for (const tip of [...tips.map((cells) => () => cells), (at: number) => ({ tip: 0.15 + at / 100 })]) {
      const { values, heard } = await read(
        twelve((at) => ({ tip_amount: undefined, ...tip(at) })),
        'tip',
      );
      assert.deepEqual(
        values,
        each(() => null),
      );
      assert.match(heard, /unknown columns .*: tip/i);
    }
  });
});

describe('dates and times of day', () => {
  const TIMES = "pickup_at || ' ' || dropoff_at || ' ' || duration_min";
  const whole = each((at) => `${timeOf(at)} ${timeOf(at, 10 + at)} ${10 + at}.0`);

  it('are put together', async () => {
    const apart = (at: number) => ({ pickup_time: clockOf(at), dropoff_time: clockOf(at, 10 + at) });
    const rows = twelve((at) => ({ ...NO_TIMES, ...apart(at), pickup_date: '2023-03-14', dropoff_date: '2023-03-14' }));
    const oneDate = twelve((at) => ({
      ...NO_TIMES,
      ...apart(at),
      Date: '03/14/2023',
      pickup_time: `${clockOf(at).slice(1)} AM`,
    }));
    for (const file of [rows, oneDate, await saveParquet(rows)]) {
      assert.deepEqual(await read(file, TIMES, { service: 'yellow' }), { values: whole, heard: '' });
    }
    const night = [{ pickup_date: '2023-03-14', time: '11:55 PM', dropoff_time: '12:05 AM', fare: 9 }];
    assert.deepEqual((await read(night, TIMES)).values, ['2023-03-14 23:55:00 2023-03-15 00:05:00 10.0']);
  });

  it('are left alone beside a whole time', async () => {
    const rows = twelve((at) => ({ pickup_date: '03/04/2023', pickup_time: clockOf(at) }));
    assert.deepEqual((await read(rows, TIMES)).values, whole);
  });

  it('give no hour, duration or duplicate where there are only dates', async () => {
    const rows = twelve(() => ({ tpep_pickup_datetime: '2023-03-14', tpep_dropoff_datetime: '2023-03-14' }));
    const asTimes = '* REPLACE (tpep_pickup_datetime::TIMESTAMP AS tpep_pickup_datetime)';
    const midnight = twelve((at) =>
      at === 0 ? { tpep_pickup_datetime: '2023-03-14', tpep_dropoff_datetime: '2023-03-14 00:10' } : {},
    );
    const data = [
      saveFile(csvOf([...rows, rows[0]]), 'a.csv'),
      await saveParquet(rows, asTimes),
      saveFile(csvOf(midnight)),
    ];
    const task = listening();
    await withWorkspace({ data, ...task }, async (workspace) => {
      for (const view of ['silver', 'bronze']) {
        const counts = await workspace.query(`SELECT count(*) AS trips, count(weekday) AS days,
          count(pickup_hour) AS hours, min(pickup_hour) AS first, count(duration_min) AS durations FROM ${view}`);
        assert.deepEqual(counts, [{ trips: 37, days: 37, hours: 12, first: 0, durations: 12 }]);
      }
      const { columns } = await readTrips(workspace.engine, ['pickup_hour'], { from: 'silver' });
      assert.equal(columns.pickup_hour.filter(Number.isFinite).length, 12);
    });
    assert.match(task.heard.join(), /a.csv and yellow.parquet: its pickups are dates without a time/);
  });
});

describe('codes and places', () => {
  it("knows the words of TLC's dictionary", async () => {
    const words = [
      [
        '"Creative Mobile Technologies, LLC"',
        'Standard rate',
        'Flex Fare trip',
        'store and forward trip',
        '1 1 0 true',
      ],
      ['VeriFone Inc.', 'JFK', 'Credit_Card', 'not a store and forward trip', '2 2 1 false'],
      ['"Curb Mobility, LLC"', 'Nassau/Westchester', '2= Cash', 'Y', '2 4 2 true'],
      ['Myle Technologies Inc', 'Negotiated fare', 'Voided trip', 'no', '6 5 6 false'],
      ['Helix', 'Null/unknown', 'No charge', 'N', '7 99 3 false'],
    ];
    const rows = words.map(([vendor, rate_code, payment, store_and_fwd_flag]) => ({
      vendor,
      rate_code,
      payment,
      store_and_fwd_flag,
    }));
    const { values } = await read(rows, "concat_ws(' ', vendor, rate_code, payment_type, store_and_forward)");
    assert.deepEqual(
      values,
      words.map((row) => row[4]),
    );
  });

  it('finds zones under either name, and in swapped coordinates', async () => {
    const places: Trip[] = [
      { pickup_zone: '161.0' },
      { pickup_location_id: "Café d'Or'); --" },
      { pickup_longitude: 40.71, pickup_latitude: -73.99 },
    ];
    const files = places.map((place) => saveFile(csvOf(twelve(() => ({ PULocationID: undefined, ...place })))));
    const rows = await readRows(files, 'DISTINCT ON (source_file) pickup_zone_id AS id, pickup_borough AS borough', {
      zones: saveZones(),
    });
    assert.deepEqual(
      rows,
      places.map(() => ({ id: 161, borough: 'Manhattan' })),
    );
  });

  it('tells the cabs of one table apart', async () => {
    const tables: ((green: boolean) => Trip)[] = [
      (green) => ({ cab_type_id: green ? 2 : 1, ehail_fee: 'NA', trip_type: green ? 1 : 'NA' }),
      (green) => ({ taxi_type: green ? 0 : 1, trip_type: green ? 1 : '' }),
      (green) => ({ cab_type_id: green ? 2 : 1 }),
      (green) => ({ trip_type: green ? 2 : '' }),
      (green) => ({ color: green ? 'G' : 'Y', trip_type: 1 }),
    ];
    for (const [place, cells] of tables.entries()) {
      const { values, heard } = await read(
        twelve((at) => ({ ...PLAIN_NAMES(at), ...cells(at >= 9) })),
        'service',
      );
      assert.deepEqual([values, heard === ''], [each((at) => (at >= 9 ? 'green' : 'yellow')), place === 4]);
    }
    // Green trips without any codes are common.
    const green = twelve((at) => ({
      ...PLAIN_NAMES(at),
      trip_type: 1,
      ...(at > 8 && { trip_type: '', RatecodeID: '', payment_type: '' }),
    }));
    assert.deepEqual(await read(green, 'service'), { values: each(() => 'green'), heard: '' });
  });
});

describe('the general guard', () => {
  const heardOf = async (rows: Trip[], options?: WorkspaceOptions) => (await read(rows, 'fare', options)).heard;

  it('names a column that comes to little, and quotes a cell', async () => {
    const odd = {
      payment_type: 'Mobile',
      passenger_count: 'few',
      PULocationID: undefined,
      pickup_zone: 'The Loop',
      tip_amount: '',
    };
    const heard = await heardOf(
      twelve(() => odd),
      { zones: saveZones() },
    );
    assert.match(heard, /payment_type gives no payment_type in 100% .*"Mobile"/);
    assert.match(heard, /pickup_zone gives no pickup_zone_id .*"The Loop"/);
    assert.match(heard, /passenger_count holds no numbers, .*"few"/);
    assert.match(heard, /tip_amount is empty in 100%/);
  });

  it('names the cell when every row is malformed', async () => {
    const data = saveFile(csvOf(twelve((at) => ({ ...NO_TIMES, pickup_time: clockOf(at) }))));
    await assert.rejects(ingest({ out: scratchFolder(), data }), /pickup_time: "08:00:00"\. Correct those cells/);
  });

  it("warns of trips that aren't New York's, and of rows that aren't trips", async () => {
    const rows = (cells: (at: number) => Trip) =>
      Array.from({ length: 28 }, (_, at) => ({ 'Trip Miles': 2.5, Fare: 9.5 + (at % 2), ...cells(at) }));
    const day = (at: number) => ({ pickup_date: `2023-03-${String(at + 1).padStart(2, '0')}` });
    const cases: [(at: number) => Trip, RegExp][] = [
      [() => ({ 'Centroid Latitude': 41.88, 'Centroid Longitude': -87.63 }), /like New York's.* 41.88, -87.63/],
      [() => ({ 'Pickup Community Area': 8 }), /like New York's.*Chicago/],
      [(at) => ({ Fare: 3.25 + at / 4 }), /like New York's.*\$3\.25/],
      [() => ({ passenger_count: 1.37 }), /not single trips.*1\.37 passengers/],
      [(at) => ({ ...day(at), trips: 3000 }), /not single trips.*3000/],
      [(at) => ({ ...day(at), Fare: 14.2371 + at }), /not single trips.*14\.2371/],
      [day, /not single trips.*one for each day/],
    ];
    for (const [cells, warning] of cases) assert.match(await heardOf(rows(cells)), warning);
    assert.doesNotMatch(await heardOf(rows(() => ({}))), /look like/);
  });
});
