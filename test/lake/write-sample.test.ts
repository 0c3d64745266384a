import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import fc from 'fast-check';
import { openDuckDb } from '#lib/engine/duckdb.js';
import type { Engine } from '#lib/engine/engine.js';
import { writeSample } from '#lib/lake/write-sample.js';
import type { Sample } from '#lib/lake/write-sample.js';
import { SERVICES } from '#lib/tlc/services.js';
import { planSample } from '#lib/tlc/synthetic/plan.js';
import { syntheticTripsSql } from '#lib/tlc/synthetic/trips-sql.js';
import { findZoneFiles } from '#lib/tlc/zones/files.js';
import { readZones, readZoneShapes } from '#lib/tlc/zones/read.js';
import { assertClose } from '../support/assert.js';
import { assertRefused, taxilab, taxilabJson } from '../support/cli.js';
import { needRealData } from '../support/needs.js';
import { scratchFolder } from '../support/paths.js';

describe('synthetic trips', () => {
  let engine: Engine;
  const march = planSample(500_000, ['yellow'], 42)[2];
  const figure = async (sql: string, where = 'true') =>
    (await engine.query<{ figure: number }>(`SELECT ${sql} AS figure FROM march WHERE ${where}`))[0].figure;

  before(async () => {
    engine = await openDuckDb({ threads: 1 });
    await engine.query(`CREATE TABLE march AS SELECT *, tpep_pickup_datetime AS t FROM (${syntheticTripsSql(march)})`);
  });
  after(() => engine.close());

  it('number exactly as many as were asked for', async () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 2e9 }), fc.subarray([...SERVICES], { minLength: 1 }), (rows, services) => {
        assert.equal(
          planSample(rows, services, 1).reduce((sum, file) => sum + file.rows, 0),
          rows,
        );
      }),
      { seed: 1, numRuns: 15 },
    );
    assert.equal(await figure('count(*)'), march.rows);
  });

  it('are priced by the tariff', async () => {
    const paid = 'fare_amount > 0 AND trip_distance BETWEEN 0.01 AND 100';
    assert.equal(await figure('max(abs(fare_amount - 70))', `${paid} AND RatecodeID = 2`), 0);
    const ticks = '(fare_amount - 3) / 0.7';
    assertClose(await figure(`max(abs(${ticks} - round(${ticks})))`, `${paid} AND RatecodeID = 1`), 0, 1e-9);
    // The meter counts at least the miles or the minutes, and at most both.
    const [fifths, minutes] = ['5 * trip_distance', 'epoch(tpep_dropoff_datetime - t) / 60'];
    const between = `${ticks} BETWEEN greatest(${fifths}, ${minutes}) - 1 AND ${fifths} + ${minutes}`;
    assert.ok((await figure(`avg((${between})::INT)`, `${paid} AND RatecodeID = 1`)) > 0.98);
    const parts = 'fare_amount + extra + mta_tax + tip_amount + tolls_amount + improvement_surcharge';
    assertClose(await figure(`max(abs(${parts} + congestion_surcharge + Airport_fee - total_amount))`), 0, 1e-9);
    assert.equal(await figure('max(tip_amount)', 'payment_type = 2'), 0);
  });

  it('have airport runs, rush hours, and no trip in the hour that the clocks skip', async () => {
    assertClose(await figure('median(trip_distance)', 'RatecodeID = 2'), 17, 1.5);
    assertClose(await figure('median(trip_distance)'), 2, 0.5);
    assert.ok((await figure('count_if(hour(t) = 18) / count_if(hour(t) = 4)')) > 10);
    assert.equal(await figure('count(*)', "date_trunc('hour', t) = '2023-03-12 02:00'"), 0);
  });

  it('have the dirt of real files', async () => {
    for (const dirt of ['trip_distance = 0', 'trip_distance > 1000', 'year(t) < 2010', 'passenger_count IS NULL']) {
      const share = await figure(`avg((${dirt})::INT)`);
      assert.ok(share > 0 && share < 0.05, `${dirt}: ${share}`);
    }
    const twin = 'EXISTS (FROM march twin WHERE twin.t = march.t AND twin.total_amount = -march.total_amount)';
    assert.ok((await figure(`avg((${twin})::INT)`, 'total_amount < 0')) > 0.95);
  });

  it("have the columns of TLC's own files, in their order", async function () {
    const real = {
      yellow: 'yellow-other/yellow_2025-02_sample_5k.parquet',
      green: 'green-2023/green_tripdata_2023-06.parquet',
      fhvhv: 'fhvhv/fhvhv_2020-01_2024-08_uber_sample_21k.parquet',
    };
    const columns = async (sql: string) =>
      (await engine.query(`DESCRIBE ${sql}`))
        .map((row) => row.column_name)
        .filter((name) => name !== 'cbd_congestion_fee');
    for (const service of SERVICES) {
      const file = engine.dialect.parquet([join(needRealData(this), real[service])]);
      assert.deepEqual(await columns(syntheticTripsSql({ ...march, service })), await columns(`FROM ${file}`));
    }
  });

  it('are saved with their mark and their zones, the same on any number of threads', async () => {
    const dir = join(scratchFolder(), "it's [new]");
    const sample = await taxilabJson<Sample>(['sample', '--rows', '3', '--service', 'green', '--save', dir]);
    const again = await writeSample({ dir: scratchFolder(), rows: 3, services: ['green'], threads: 1 });
    assert.deepEqual(
      again.files.map((path) => readFileSync(path)),
      sample.files.map((path) => readFileSync(path)),
    );
    assert.ok(readFileSync(sample.files[0]).includes('taxilab.synthetic'));
    const files = await findZoneFiles([dir]);
    assert.equal(new Set((await readZones(files)).map((zone) => zone.name)).size, 265);
    assert.equal((await readZoneShapes(files.shapes ?? '')).shapes.length, 263);
  });

  it('replace an earlier sample, and no other file', async () => {
    const dir = scratchFolder();
    await writeSample({ dir, rows: 2 });
    const { files, zoneFiles, weatherFile } = await writeSample({ dir, rows: 1, seed: 7 });
    assert.deepEqual(
      readdirSync(dir).sort(),
      [weatherFile, ...zoneFiles, ...files].map((path) => basename(path)),
    );
    writeFileSync(files[0], 'real trips');
    assertRefused(await taxilab(['sample', '--rows', '100', '--save', dir]), /is in the way/);
    assert.equal(readFileSync(files[0], 'utf8'), 'real trips');
    await assert.rejects(writeSample({ dir: files[0], rows: 1 }), /can't be written/);
    await assert.rejects(writeSample({ dir, rows: 0.5 }), /can't have 0\.5 rows/);
  });
});
