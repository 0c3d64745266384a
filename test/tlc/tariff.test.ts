import assert from 'node:assert/strict';
import { join } from 'node:path';
import fc from 'fast-check';
import { sqlNumber } from '#lib/engine/dialect.js';
import { openDuckDb } from '#lib/engine/duckdb.js';
import type { Engine } from '#lib/engine/engine.js';
import { codeName, RATE_CODES } from '#lib/tlc/codes.js';
import { meterFare, meterFareSql, rateBetween, tariffAt } from '#lib/tlc/tariff.js';
import { assertClose } from '../support/assert.js';
import { needRealData } from '../support/needs.js';

describe('the tariff', () => {
  let engine: Engine;
  before(async () => (engine = await openDuckDb({ threads: 1 })));
  after(() => engine.close());

  it('changes at midnight on its first day', () => {
    const times = ['2008-06-01', '2012-09-03 23:59:59', '2012-09-04 00:00:00', '2022-12-18 23:59', '2022-12-19', null];
    assert.deepEqual(
      times.map((time) => tariffAt(time).jfkFlatFare),
      [45, 45, 52, 52, 70, 70],
    );
  });

  it('counts minutes for a standing cab and fifths of a mile for a fast one', () => {
    assertClose(meterFare({ miles: 0, minutes: 10 }), 3 + 0.7 * 9.5, 1e-9);
    assertClose(meterFare({ miles: 10, minutes: 0, pickupAt: '2019-05-01' }), 2.5 + 0.5 * 49.5, 1e-9);
    assert.equal(meterFare({ miles: 0, minutes: 0 }), 3);
  });

  it('knows the airport rates', () => {
    assert.deepEqual(
      [rateBetween(132, 161), rateBetween(4, 132), rateBetween(132, 7), rateBetween(161, 1)],
      [2, 2, 1, 3],
    );
    const trip = { miles: 17, minutes: 40 };
    assert.equal(meterFare({ ...trip, rateCode: 2 }), 70);
    assertClose(meterFare({ ...trip, rateCode: 3 }) - meterFare(trip), 20, 1e-9);
    assert.deepEqual(
      [2, 7, null].map((code) => codeName(RATE_CODES, code)),
      ['JFK flat fare', 'Code 7', 'Not recorded'],
    );
  });

  it('gives the same estimate in SQL', async () => {
    const amount = (max: number) =>
      fc.oneof(
        fc.constant(0),
        fc.integer({ min: -100, max }).map((n) => n / 100),
      );
    const trip = fc.record({
      miles: amount(5000),
      minutes: fc.option(amount(20000)),
      rateCode: fc.constantFrom(1, 2, 3, 5, null),
      pickupAt: fc.constantFrom('2010-01-01', '2012-09-04', '2022-12-18 23:59:59', '2022-12-19', null),
    });
    const trips = fc.sample(trip, { seed: 1, numRuns: 300 });
    const number = (value: number | null) => (value === null ? 'NULL' : sqlNumber(value));
    const values = trips.map(
      ({ miles, minutes, rateCode, pickupAt }, at) =>
        `(${[at, miles, minutes, rateCode].map(number).join()}, CAST(${pickupAt ? `'${pickupAt}'` : 'NULL'} AS TIMESTAMP))`,
    );
    const rows = await engine.query<{ fare: number }>(
      `SELECT ${meterFareSql()} AS fare FROM (VALUES ${values.join()}) t(n, distance_miles, duration_min, rate_code, pickup_at) ORDER BY n`,
    );
    for (const [at, one] of trips.entries()) assertClose(rows[at].fare, meterFare(one), 1e-9, JSON.stringify(one));
  });

  it('is usually within one tick of the meter on real trips, before and after the change of 2022', async function () {
    const data = needRealData(this);
    const minutes = 'epoch(lpep_dropoff_datetime - lpep_pickup_datetime) / 60';
    const estimate = meterFareSql({
      miles: 'trip_distance',
      minutes,
      rateCode: 'RatecodeID',
      pickupAt: 'lpep_pickup_datetime',
    });
    for (const year of ['2022', '2023']) {
      const file = engine.dialect.parquet([join(data, `green-${year}`, `green_tripdata_${year}-06.parquet`)]);
      const [{ error }] = await engine.query<{ error: number }>(
        `SELECT median(abs(fare_amount - ${estimate})) AS error FROM ${file} WHERE RatecodeID = 1`,
      );
      assert.ok(error < tariffAt(`${year}-06-01`).unitCharge, `${year}: ${error}`);
    }
  });
});
