import assert from 'node:assert/strict';
import { copyFileSync, linkSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { predictFile } from '#lib/models/serving/predict-file.js';
import { predictTrip } from '#lib/models/serving/predict-trip.js';
import { loadModels } from '#lib/models/serving/saved-models.js';
import type { ModelChoice } from '#lib/models/targets.js';
import { assertClose } from '../support/assert.js';
import { sqlRows, toyTrips, trainedSample, writeTrips, type CsvTrip } from '../support/models.js';
import { scratchFolder } from '../support/paths.js';

type Priced = Record<'prediction' | 'low' | 'high' | 'distance_miles', number | null> & { service: string };

describe('pricing a file', () => {
  let out: string;
  let files: string[];
  before(async () => ({ out, files } = await trainedSample()));

  const trip: CsvTrip = {
    ...toyTrips(1, '2023-03-01', 1)[0],
    tpep_pickup_datetime: '2023-03-01 08:10:00',
    tpep_dropoff_datetime: '2023-03-01 08:25:00',
    trip_distance: 3.2,
    passenger_count: 1,
    VendorID: 2,
    PULocationID: 161,
    DOLocationID: 236,
  };

  async function price(data: string | string[], choice: ModelChoice = {}, batchRows?: number): Promise<Priced[]> {
    const save = join(scratchFolder(), 'priced.parquet');
    await predictFile(await loadModels({ out, ...choice }), { out, data, save, batchRows });
    assert.deepEqual(readdirSync(dirname(save)), ['priced.parquet']);
    return sqlRows<Priced>(`SELECT * FROM '${save}'`);
  }

  const priceVariants = (changes: CsvTrip[], choice?: ModelChoice) =>
    price(writeTrips(changes.map((change) => ({ ...trip, ...change }))), choice);

  it("gives a row the price of the same trip alone, whatever the row's fare, tip or total", async () => {
    const rows = await priceVariants([
      {},
      { fare_amount: 250 },
      { tip_amount: 90 },
      { total_amount: -4, fare_amount: '' },
    ]);
    const alone = { distance: 3.2, duration: 15, passengers: 1, pickup: 161, dropoff: 236, at: '2023-03-01 08:10' };
    const expected = await predictTrip(await loadModels({ out }), alone);
    assert.equal(rows.length, 4);
    for (const row of rows) {
      for (const key of ['prediction', 'low', 'high'] as const)
        assertClose(row[key] ?? NaN, expected[key] ?? NaN, 1e-9);
    }
  });

  it('quotes from nothing that happens after the pickup', async () => {
    const later = { tpep_dropoff_datetime: '2023-03-01 10:00:00', trip_distance: 30, RatecodeID: 5, payment_type: 2 };
    const changes: CsvTrip[] = [{}, later, { tpep_dropoff_datetime: '', trip_distance: '', fare_amount: 99 }];
    for (const choice of [{ preTrip: true }, { target: 'duration' }] as const) {
      const [first, ...others] = (await priceVariants(changes, choice)).map((row) => [
        row.prediction,
        row.low,
        row.high,
      ]);
      assert.ok(first[0] !== null);
      assert.deepEqual(others, [first, first]);
    }
  });

  it('gives a row the bill and the minutes of the same quote alone, and can do so again', async () => {
    const saved = await loadModels({ out, preTrip: true });
    const options = { out, data: writeTrips([trip]), save: join(scratchFolder(), 'quoted.parquet') };
    assert.deepEqual(await predictFile(saved, options), await predictFile(saved, options));
    const { bill, minutesToAllow } = await predictTrip(saved, { pickup: 161, dropoff: 236, at: '2023-03-01 08:10' });
    assert.deepEqual(
      await sqlRows(`SELECT bill, bill_low, bill_high, bill_surcharges, minutes_to_allow FROM '${options.save}'`),
      [
        {
          bill: bill?.total,
          bill_low: bill?.low,
          bill_high: bill?.high,
          bill_surcharges: 0.5 + 1 + 2.5,
          minutes_to_allow: minutesToAllow,
        },
      ],
    );
  });

  it('prices trips with null or strange codes, or no duration, and keeps those it cannot price', async () => {
    const odd: CsvTrip[] = [
      { RatecodeID: '', payment_type: '', passenger_count: '', VendorID: '' },
      { RatecodeID: 77, payment_type: -3, PULocationID: 70_000, DOLocationID: '' },
      { tpep_dropoff_datetime: trip.tpep_pickup_datetime },
      { tpep_dropoff_datetime: '2023-03-02 08:00:00' },
    ];
    const rows = await priceVariants([
      ...odd,
      { trip_distance: '' },
      { trip_distance: -1 },
      { trip_distance: 278_990 },
    ]);
    for (const { prediction } of rows.slice(0, 4)) assertClose(prediction ?? NaN, 19, 7);
    assert.deepEqual(
      rows.slice(4).flatMap((row) => [row.prediction, row.low, row.high]),
      new Array(9).fill(null),
    );
  });

  it('keeps every row in order, in batches of any size', async () => {
    const input = await sqlRows<{ miles: number }>(`SELECT trip_distance AS miles FROM '${files[0]}'`);
    const rows = await price(files[0]);
    assert.deepEqual(
      rows.map((row) => row.distance_miles),
      input.map(({ miles }) => miles),
    );
    assert.deepEqual(await price(files[0], {}, 150), rows);
  });

  it("prices each row with its service's model, and with none where there is none", async () => {
    const mixed = [files[0], files[12]];
    const meanOf = (rows: Priced[], service: string) => {
      const own = rows.flatMap((row) => (row.service === service ? (row.prediction ?? []) : []));
      return own.reduce((sum, value) => sum + value, 0) / own.length;
    };
    const tips = await price(mixed, { target: 'tip' });
    assert.ok(meanOf(tips, 'yellow') > 2 * meanOf(tips, 'fhvhv'));
    assert.equal(meanOf(await price(mixed, { target: 'total' }), 'fhvhv'), NaN);
  });

  it('overwrites its own earlier result, but never its input or a file of anyone else', async () => {
    const saved = await loadModels({ out });
    const folder = scratchFolder();
    const [data, link, other, own] = ['in', 'link', 'other', 'own'].map((name) => join(folder, `${name}.parquet`));
    copyFileSync(files[0], data);
    linkSync(data, link);
    writeFileSync(other, 'mine');
    for (const save of [data, link]) await assert.rejects(predictFile(saved, { out, data, save }), /input files/);
    await assert.rejects(predictFile(saved, { out, data, save: other }), /overwrites only its own/);
    await assert.rejects(predictFile(saved, { out, data, save: join(other, 'below.parquet') }), /can't be written/);
    assert.deepEqual([readFileSync(data), readFileSync(other, 'utf8')], [readFileSync(files[0]), 'mine']);
    const first = await predictFile(saved, { out, data, save: own });
    assert.deepEqual(await predictFile(saved, { out, data, save: own }), first);
  });
});
