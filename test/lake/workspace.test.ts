import assert from 'node:assert/strict';
import {
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { ingest } from '#lib/lake/ingest.js';
import { readManifest } from '#lib/lake/manifest.js';
import { replaceOwnedFolder, writeOwnedFile } from '#lib/lake/store/owned-files.js';
import type { GoldTable } from '#lib/lake/workspace.js';
import { scratchFolder } from '../support/paths.js';
import { contentsOf, csvOf, listening, plainSql, saveFile, saveZones, trip, trips, withWorkspace } from './fixtures.js';

const COUNT: GoldTable = { name: 'counted', about: 'Trips', sql: () => 'SELECT count(*) AS trips FROM silver' };

const saveMonth = (folder: string, month: string, rows: number) =>
  saveFile(csvOf(trips(rows, month)), `yellow_${month}.csv`, folder);

/** What another tool finds in a tier. */
const rowsIn = async (out: string, tier: string) =>
  (await plainSql(`SELECT count(*) AS found FROM '${out}/data/${tier}/**/*.parquet'`))[0].found;

const inodesOf = (out: string) =>
  ['bronze', 'silver'].flatMap((tier) =>
    readdirSync(join(out, 'data', tier)).map((name) => `${name} ${statSync(join(out, 'data', tier, name)).ino}`),
  );

describe('a workspace', () => {
  it('reads only what is new, and notices what has changed or gone', async () => {
    const [out, data] = [scratchFolder(), scratchFolder()];
    const january = saveMonth(data, '2023-01', 3);
    await withWorkspace({ out, data }, (workspace) => workspace.gold(COUNT));
    const first = inodesOf(out);

    saveMonth(data, '2023-02', 4);
    const task = listening();
    assert.equal(await withWorkspace({ out, ...task }, (workspace) => workspace.trips), 3);
    assert.match(task.heard.join(), /since the last ingest: yellow_2023-02.csv/);
    assert.equal((await ingest({ out })).kept, 7);
    assert.deepEqual(
      inodesOf(out).filter((file) => file.includes('2023-01')),
      first,
    );
    assert.deepEqual(readdirSync(join(out, 'data', 'gold')), []);

    writeFileSync(january, readFileSync(january, 'utf8').replace('12.5', '-2.5'));
    assert.deepEqual((await ingest({ out })).rejected, { fare_not_positive: 1 });
    assert.deepEqual(
      [await rowsIn(out, 'bronze'), await rowsIn(out, 'silver'), await rowsIn(out, 'rejected')],
      [7, 6, 1],
    );

    rmSync(january);
    assert.equal((await ingest({ out })).read, 4);
    assert.equal(await rowsIn(out, 'silver'), 4);
  });

  it('judges an old month again when a new one moves the fences', async () => {
    const [out, data, rules] = [scratchFolder(), scratchFolder(), { fare_outlier: 0.25 }];
    saveFile(csvOf([...trips(5), trip(9, { fare_amount: 70 })]), 'a.csv', data);
    assert.deepEqual((await ingest({ out, data, rules })).rejected, { fare_outlier: 1 });
    saveFile(csvOf([0, 1, 2, 3].map((at) => trip(at, { fare_amount: 70 }, '2023-02'))), 'b.csv', data);
    assert.deepEqual((await ingest({ out })).rejected, {});
    assert.equal(await rowsIn(out, 'silver'), 10);
  });

  it('keeps its data when moved or when the sources are gone, and mends a lost tier', async () => {
    const [first, out, data] = [scratchFolder(), join(scratchFolder(), "it's [here]"), saveFile(csvOf(trips(3)))];
    await ingest({ out: first, data, zones: saveZones() });
    renameSync(first, out);
    rmSync(data);
    rmSync(join(out, 'data', 'silver'), { recursive: true });
    const task = listening();
    const rows = await withWorkspace({ out, ...task }, (workspace) =>
      workspace.query('SELECT pickup_zone FROM silver'),
    );
    assert.deepEqual(rows, Array(3).fill({ pickup_zone: "Café d'Or'); --" }));
    assert.match(task.heard.join(), /keeps the trips that it has/);
  });

  it('counts a file once, however it is named, and whatever the order or the threads', async () => {
    const data = saveZones();
    const [january, february] = [saveMonth(data, '2023-01', 3), saveMonth(join(data, 'more'), '2023-02', 2)];
    copyFileSync(january, join(data, 'yellow_2023-01 (1).csv'));
    for (const name of ['_SUCCESS', '.part.crc', 'notes.txt']) saveFile('no trips', name, data);
    const [one, other] = [scratchFolder(), scratchFolder()];
    const { read, skipped } = await ingest({ out: one, data: [data, january, join(data, '**', '*.csv')] });
    assert.equal(read, 5);
    assert.match(
      skipped.map(({ problem }) => problem).join('\n'),
      /^.*notes.txt is not trip data.*\n.*\(1\).csv is a copy of.*$/,
    );
    await ingest({ out: other, data: [february, january], threads: 1 });
    assert.equal((await readManifest(one))?.fingerprint, (await readManifest(other))?.fingerprint);
    assert.equal((await readManifest(one))?.zones.length, 2);
  });

  it('shares a row limit among the files', async () => {
    const data = scratchFolder();
    ['2023-01', '2023-02', '2023-03'].forEach((month, at) => saveMonth(data, month, at === 1 ? 2 : 50));
    const { files } = await ingest({ out: scratchFolder(), data, limit: 12 });
    assert.deepEqual(
      files.map(({ rows }) => rows),
      [5, 2, 5],
    );
  });

  it('stays as it was after bad input, and is not made for it', async () => {
    const [out, fresh, good] = [scratchFolder(), join(scratchFolder(), 'new'), saveFile(csvOf(trips(3)))];
    await ingest({ out, data: good });
    const before = contentsOf(out);
    const fhv = saveFile('dispatching_base_num,pickup_datetime,PUlocationID\nB1,2023-01-16 08:00:00,7', 'fhv.csv');
    const cases: [string[], RegExp][] = [
      [[join(fresh, 'none.csv')], /no such file or folder/],
      [[scratchFolder()], /holds no trip files/],
      [[good, fhv], /fhv.csv holds plain FHV records, which have no fare or distance.*--skip-bad-files/],
      [[saveFile(csvOf([trip(0, { trip_distance: -1 })]))], /no usable rows.*distance_not_positive/],
      [[saveFile('pickup_datetime,fare_amount\n')], /no rows in yellow.csv/],
    ];
    for (const [data, message] of cases) {
      await assert.rejects(ingest({ out, data }), { name: 'InputError', message });
      await assert.rejects(ingest({ out: join(fresh, 'deeper'), data }), { message });
    }
    await assert.rejects(ingest({ out, data: join(out, 'data', 'silver') }), /own output/);
    await assert.rejects(ingest({ out, data: good, limit: 2, signal: AbortSignal.abort() }), { name: 'AbortError' });
    assert.deepEqual(contentsOf(out), before);
    assert.equal(existsSync(fresh), false);
    await assert.rejects(ingest({ out: good, data: good }), /can't be written to/);
    assert.deepEqual(
      (await ingest({ out, data: [good, fhv], skipBadFiles: true })).skipped.map(({ path }) => path),
      [fhv],
    );
  });

  it('warns when most of a file is rejected', async () => {
    const task = listening();
    const rows = [trip(0), trip(1, { trip_distance: 0 }), trip(2, { trip_distance: 0 }), trip(3, { fare_amount: '' })];
    await ingest({ out: scratchFolder(), data: saveFile(csvOf(rows)), ...task });
    assert.deepEqual(task.heard, [
      'yellow.csv: 75% of the rows were rejected; the leading reason is distance_not_positive (2 rows).',
    ]);
  });

  it("refuses a newer format, and a manifest that isn't its own", async () => {
    const data = saveFile(csvOf(trips(1)));
    const cases = {
      '{"format":"taxilab-workspace","formatVersion":2}': /newer taxilab.*Upgrade/,
      '{"mine":1}': /not taxilab's/,
      '{': /damaged/,
    };
    for (const [text, message] of Object.entries(cases)) {
      const out = scratchFolder();
      saveFile(text, 'taxilab.json', out);
      await assert.rejects(ingest({ out, data }), { name: 'InputError', message });
      assert.deepEqual(readdirSync(out), ['taxilab.json']);
    }
  });

  it('computes a result once for all who have it open, and tells them when the data changes', async () => {
    const [out, data] = [scratchFolder(), saveFile(csvOf(trips(3)))];
    let runs = 0;
    const ask = (settings: unknown) =>
      withWorkspace({ out, data }, (workspace) =>
        workspace.cached('fit', settings, () => Promise.resolve([++runs, NaN])),
      );
    assert.deepEqual(await Promise.all([ask({ k: 2 }), ask({ k: 2 })]), [
      [1, NaN],
      [1, NaN],
    ]);
    assert.deepEqual(await ask({ k: 3 }), [2, NaN]);
    await withWorkspace({ out }, async (stale) => {
      await stale.gold(COUNT);
      assert.deepEqual(await stale.query('SELECT * FROM counted'), [{ trips: 3 }]);
      await ingest({ out, limit: 2 });
      await assert.rejects(stale.query('SELECT sum(fare) FROM silver'), /Another run has changed the data/);
      await assert.rejects(stale.gold(COUNT), /Another run has changed the data/);
    });
  });

  it("leaves the user's files alone in a folder of theirs", async () => {
    const out = scratchFolder();
    saveMonth(join(out, 'data', 'bronze'), '2023-01', 3);
    for (const name of ['data/silver/mine.md', 'data/gold/counted.parquet', 'models/fare.json', 'report/notes.md'])
      saveFile('mine', name, out);
    const mine = Object.entries(contentsOf(out));
    const report = (name: string) =>
      replaceOwnedFolder(out, 'report', (folder) => Promise.resolve(saveFile('page', name, folder)));

    await ingest({ out, data: join(out, 'data', 'bronze') });
    assert.equal((await ingest({ out, data: out, limit: 2 })).files.length, 1);
    await assert.rejects(
      withWorkspace({ out }, (workspace) => workspace.gold(COUNT)),
      /counted.parquet is in the way/,
    );
    await assert.rejects(writeOwnedFile(out, 'models/fare.json', '{}'), /taxilab didn't write it/);
    await report('old.html');
    await assert.rejects(report('notes.md'), /in the way/);
    await report('new.html');
    assert.deepEqual(readdirSync(join(out, 'report')), ['new.html', 'notes.md']);
    const after = contentsOf(out);
    assert.deepEqual(
      mine.map(([name]) => [name, after[name]]),
      mine,
    );
  });

  it('replaces its own file, and keeps an edited one beside it', async () => {
    const [out, task] = [scratchFolder(), listening()];
    await writeOwnedFile(out, 'results/a.json', 'first');
    await writeOwnedFile(out, 'results/a.json', 'second');
    writeFileSync(join(out, 'results', 'a.json'), 'edited');
    await writeOwnedFile(out, 'results/a.json', 'third', task);
    assert.deepEqual(
      Object.values(contentsOf(join(out, 'results')))
        .map(atob)
        .sort(),
      ['edited', 'third'],
    );
    assert.match(task.heard.join(), /had been edited/);
  });
});
