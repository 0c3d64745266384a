import assert from 'node:assert/strict';
import { readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ingest } from '#lib/lake/ingest.js';
import { readManifest, type Manifest } from '#lib/lake/manifest.js';
import { scratchFolder } from '../support/paths.js';
import { csvOf, plainSql, saveFile, saveZones, withWorkspace } from './fixtures.js';
import { halves, timeOf, twelve } from './twelve-trips.js';

/** In these trips each fare is four times the distance, and $4. */
const sums = (out: string) =>
  plainSql(`SELECT count(*) AS trips, sum(fare) AS fares, sum(distance_miles) AS miles,
    bool_and(fare = 4 * distance_miles + 4) AS paired FROM '${out}/data/silver/*.parquet'`);

describe('half a trip', () => {
  it('is joined to its other half, in any order, and again when either file changes', async () => {
    const [{ routes, fares }, data, out] = [halves(), scratchFolder(), scratchFolder()];
    saveFile(csvOf(routes), 'trip_data_3.csv', data);
    saveFile(csvOf(fares.toReversed()), 'money.csv', data);
    const { read, files } = await ingest({ out, data });
    assert.deepEqual(await sums(out), [{ trips: 12, fares: 186, miles: 34.5, paired: true }]);
    assert.deepEqual([read, files.map((file) => file.joinedWith)], [12, ['trip_data_3.csv', 'money.csv']]);

    const written = async () =>
      (await readManifest(out))?.parts.map(({ bronze }) => statSync(join(out, bronze.file)).mtimeMs);
    const before = await written();
    assert.deepEqual((await ingest({ out, rules: { too_fast: 150 } })).files, files);
    assert.deepEqual(await written(), before);

    saveFile(csvOf(fares.with(0, { ...fares[0], medallion: 'other' })), 'money.csv', data);
    const changed = await ingest({ out });
    assert.deepEqual([changed.read, changed.rejected], [13, { missing_distance: 1, missing_fare: 1 }]);
    assert.deepEqual(await sums(out), [{ trips: 11, fares: 176, miles: 33, paired: true }]);

    rmSync(join(data, 'money.csv'));
    await ingest({ out });
    assert.deepEqual(await sums(out), [{ trips: 12, fares: null, miles: 34.5, paired: null }]);
  });

  it('is not joined to other trips of the same seconds', async () => {
    const { routes, fares } = halves();
    const others = fares.map((row) => ({ ...row, medallion: 'other' }));
    const data = [saveFile(csvOf(routes), 'a.csv'), saveFile(csvOf(others), 'b.csv')];
    assert.equal((await ingest({ out: scratchFolder(), data })).kept, 24);
  });

  it("is read for its times and places, as in Kaggle's trip-duration file", async () => {
    const rows = [0, 1, 2].map((at) => ({
      ...{
        id: `id${at}`,
        vendor_id: 2,
        pickup_datetime: timeOf(at),
        dropoff_datetime: timeOf(at, 10),
        trip_duration: 600,
      },
      ...{ pickup_longitude: -73.99, pickup_latitude: 40.71, dropoff_longitude: -73.97, dropoff_latitude: 40.71 },
    }));
    await withWorkspace({ data: saveFile(csvOf(rows), 'train.csv'), zones: saveZones() }, async (workspace) => {
      const found = await workspace.query(
        'SELECT sum(duration_min) AS minutes, min(dropoff_zone_id) AS zone FROM demand',
      );
      assert.deepEqual(found, [{ minutes: 30, zone: 132 }]);
      assert.deepEqual(workspace.lacks('fare', 'distance_miles', 'pickup_hour'), ['fare', 'distance_miles']);
    });
  });
});

describe('data that an earlier release built', () => {
  /** A workspace whose bronze has a name that this build wouldn't give it. */
  async function earlier() {
    const [out, data] = [scratchFolder(), saveFile(csvOf(twelve()))];
    await ingest({ out, data });
    const path = join(out, 'taxilab.json');
    const manifest = JSON.parse(readFileSync(path, 'utf8')) as Manifest;
    const [{ bronze }] = manifest.parts;
    const file = bronze.file.replace(/-./, '-00');
    renameSync(join(out, bronze.file), join(out, file));
    bronze.file = file;
    writeFileSync(path, JSON.stringify({ ...manifest, buildVersion: undefined }));
    return { out, data, isKept: async () => (await readManifest(out))?.parts[0].bronze.file === file };
  }

  it('is read again by ingest, and by nothing else', async () => {
    const { out, isKept } = await earlier();
    assert.equal(await withWorkspace({ out }, isKept), true);
    await ingest({ out });
    assert.equal(await isKept(), false);
  });

  it('opens whole, and takes other rules, when its sources are gone', async () => {
    const { out, data, isKept } = await earlier();
    rmSync(data);
    assert.equal((await ingest({ out })).kept, 12);
    assert.deepEqual((await ingest({ out, rules: { too_long: 20 } })).rejected, { too_long: 1 });
    assert.deepEqual([await isKept(), (await readManifest(out))?.buildVersion], [true, undefined]);
  });
});
