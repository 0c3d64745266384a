import assert from 'node:assert/strict';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { startLocalSpark } from '#lib/engine/spark/local-server.js';
import { openSpark } from '#lib/engine/spark/spark.js';
import { ingest } from '#lib/lake/ingest.js';
import type { Intake } from '#lib/lake/intake.js';
import type { WorkspaceOptions } from '#lib/lake/options.js';
import { sparkAccess } from '#lib/lake/read/spark-access.js';
import { writeSample } from '#lib/lake/write-sample.js';
import { splitTrips } from '#lib/models/training/split.js';
import { TARGETS } from '#lib/models/targets.js';
import { query } from '#lib/workbench.js';
import { assertRefused, taxilab } from '../support/cli.js';
import { needPython } from '../support/needs.js';
import { ROOT, scratchFolder } from '../support/paths.js';
import { runPython } from '../support/python.js';
import { needBothEngines, needSpark, QUICK_START, sparkEnvironment } from '../support/spark.js';
import {
  contentsOf,
  csvOf,
  plainSql,
  saveFile,
  saveParquet,
  saveZones,
  trip,
  trips,
  withWorkspace,
} from './fixtures.js';
import { clockOf, halves, NO_TIMES, twelve } from './twelve-trips.js';

const SAMPLES = join(ROOT, 'test', 'lake', 'samples');

/** The account, without what depends on who wrote the Parquet, or on how a repeated column's name is told apart. */
function accountOf({ files, ...totals }: Intake) {
  return { ...totals, bytes: undefined, files: files.map((file) => ({ ...file, columns: file.columns.length })) };
}

/** Compares every row of every tier, as another tool finds them in two workspaces. */
async function assertSameTiers(one: string, other: string): Promise<void> {
  for (const tier of ['bronze', 'silver', 'rejected']) {
    const [a, b] = [one, other].map((out) => `FROM '${out}/data/${tier}/*.parquet'`);
    assert.deepEqual(await plainSql(`DESCRIBE ${a}`), await plainSql(`DESCRIBE ${b}`));
    assert.deepEqual(await plainSql(`(${a} EXCEPT ALL ${b}) UNION ALL (${b} EXCEPT ALL ${a}) LIMIT 4`), [], tier);
  }
}

describe('the lake on Spark', function () {
  this.timeout(600_000);
  let onSpark: WorkspaceOptions;
  before(async function () {
    onSpark = { engine: 'spark', sparkRemote: await needSpark(this) };
  });

  it('has DuckDB’s counts, rows and split, on real months whose types drift', async function () {
    const { duckDb, spark } = await needBothEngines(this);
    assert.deepEqual(accountOf(spark.intake), accountOf(duckDb.intake));
    assert.ok(Object.keys(spark.intake.rejected).length >= 5);
    await assertSameTiers(spark.dir, duckDb.dir);
    assert.deepEqual(await splitTrips(spark, TARGETS.fare, 10_000), await splitTrips(duckDb, TARGETS.fare, 10_000));
    assert.deepEqual(
      spark.lacks('fare', 'cbd_congestion_fee', 'license'),
      duckDb.lacks('fare', 'cbd_congestion_fee', 'license'),
    );
  });

  it('accounts for the lines of an untidy CSV file as DuckDB does', async () => {
    const rows = [
      trip(0, { note: '"one; ""two"""', payment_type: 'CRD', fare_amount: '12,5' }),
      trip(1, { fare_amount: 'twelve' }),
      trip(2, { tpep_pickup_datetime: '01/16/2023 08:02:00 AM', passenger_count: '\\N', fare_amount: '9,25' }),
      trip(3, { tpep_pickup_datetime: '2023-01-16T08:03:00.000Z', fare_amount: 8 }),
      trip(3, { fare_amount: 8 }),
    ];
    const names = Object.keys(rows[0]);
    const lines = [names, ...rows.map((row) => names.map((name) => row[name]))].map((cells) => cells.join(';'));
    const text = ['\ufeffTrips of January', ...lines.toSpliced(2, 0, '', ';;', '2;cut short'), `${lines[2]};more`].join(
      '\r\n',
    );
    const data = saveFile(gzipSync(text), 'yellow [1].csv.gz');
    const [own, theirs] = [scratchFolder(), scratchFolder()];
    const intake = await ingest({ ...onSpark, out: theirs, data });
    assert.deepEqual([intake.kept, intake.rejected], [3, { malformed: 3, duplicate: 1 }]);
    assert.deepEqual(accountOf(intake), accountOf(await ingest({ out: own, data })));
    await assertSameTiers(own, theirs);
  });

  it('finds what columns mean, joins halves and sees through a fare as DuckDB does', async () => {
    const odd = twelve((at) => ({
      ...{
        ...NO_TIMES,
        pickup_date: '2023-03-14',
        pickup_time: `${clockOf(at)} AM`,
        dropoff_time: clockOf(at, 10 + at),
      },
      ...{ PULocationID: undefined, pickup_zone: 161, RatecodeID: 'Standard rate', payment_type: 'Mobile' },
      ...{ VendorID: 'Myle', fare_amount: 2.9, trip_type: at === 0 ? 1 : '', store_and_fwd_flag: 'store and forward' },
    }));
    const dated = twelve((at) => ({
      ...{ ...NO_TIMES, pickup_date: '2023-04-14', trip_distance: 2500 + 400 * at, color: 'Y' },
      trip_time: [`0 days 00:${10 + at}:00`, `PT${10 + at}M`, `${10 + at}:00`][at % 3],
    }));
    const [data, own, theirs] = [scratchFolder(), scratchFolder(), scratchFolder()];
    for (const [name, rows] of Object.entries({ odd, dated, ...halves() })) saveFile(csvOf(rows), `${name}.csv`, data);
    const intake = await ingest({ ...onSpark, out: theirs, data });
    assert.deepEqual([intake.read, intake.kept, intake.standInFares?.[0].trips], [36, 36, 11]);
    assert.deepEqual(accountOf(intake), accountOf(await ingest({ out: own, data })));
    await assertSameTiers(own, theirs);
  });

  it('reads tables, partitions and declared zones as DuckDB does, on its own storage too', async function () {
    const data = scratchFolder();
    for (const name of ['delta-overwritten', 'stray-partition', 'tz-fastparquet']) {
      cpSync(join(SAMPLES, name), join(data, name), { recursive: true });
    }
    const saved = runPython(needPython(this, 'pandas'), 'save_trips.py', saveFile(csvOf(trips(3)))) as string[];
    for (const path of saved.filter((each) => each.endsWith('utc.parquet'))) cpSync(path, join(data, basename(path)));
    saveFile('Trips.', 'README.md', data);
    const [own, theirs] = [scratchFolder(), scratchFolder()];
    const intake = await ingest({ ...onSpark, out: theirs, data });
    assert.deepEqual(accountOf(intake), accountOf(await ingest({ out: own, data })));
    await assertSameTiers(own, theirs);
    assert.equal((await ingest({ ...onSpark, out: theirs, data: `file://${data}/delta-overwritten` })).read, 6);
  });

  it('names the limit on size, and nanoseconds where it lacks them', async () => {
    const refuses = (data: string, message: RegExp) =>
      assert.rejects(ingest({ ...onSpark, out: scratchFolder(), data }), { name: 'InputError', message });
    const long = saveFile('', 'long.parquet');
    await plainSql(`COPY (SELECT 9 AS fare, 2 AS distance, repeat('x', 50000) AS note FROM range(2100))
      TO '${long}' (COMPRESSION zstd)`);
    await refuses(long, /decompresses to over 100.0 MB/);
    // Outside `reading`, the server is as one before 4.3.
    const path = await saveParquet(trips(1), 'fare_amount, tpep_pickup_datetime::TIMESTAMP_NS AS pickup_datetime');
    const spark = await openSpark(onSpark.sparkRemote ?? '');
    const source = { path, name: 'yellow.parquet', bytes: 1, stamp: '', guessed: false };
    const opening = sparkAccess(spark, { zones: [], zoneFiles: {} }).withTable(source, 1, () => Promise.resolve());
    await assert.rejects(
      opening.finally(() => spark.close()),
      /nanoseconds, which Spark reads only from version 4\.3/,
    );
  });

  it('refuses by name what only DuckDB reads, and then works on what DuckDB builds', async () => {
    const plain = csvOf(trips(3));
    const points = { PULocationID: undefined, pickup_longitude: -73.99, pickup_latitude: 40.71 };
    const files: [string | Uint8Array, RegExp][] = [
      [Buffer.from(plain, 'utf16le'), /it is UTF-16/],
      [Buffer.from(csvOf([trip(0, { note: 'Café' })]), 'latin1'), /it is not UTF-8/],
      [csvOf([trip(0, { note: '"two\nlines"' })]), /runs over several lines/],
      [plain + csvOf([trip(4, { VendorID: undefined })]), /a second header/],
      [JSON.stringify(trips(1)), /it is JSON/],
      [readFileSync(join(SAMPLES, 'folder-other-formats', 'yellow_2023-04.feather')), /it is Arrow/],
      [zipSync({ 'yellow.csv': Buffer.from(plain) }), /in a zip archive/],
      [csvOf([trip(0, points)]), /coordinates in place of zones/],
      [csvOf([trip(0, { fare_amount: '$12.50' })]), /its fare_amount is written as "\$12\.50"/],
    ];
    const [out, zones] = [scratchFolder(), saveZones()];
    for (const [content, cause] of files) {
      const message = new RegExp(`^Spark can't read .*yellow\\.csv: .*${cause.source}.* without --engine spark`);
      await assert.rejects(ingest({ ...onSpark, out, zones, data: saveFile(content) }), {
        name: 'InputError',
        message,
      });
    }
    await ingest({ out, data: saveFile(files[0][0]) });
    const rows = await withWorkspace({ ...onSpark, out }, (workspace) =>
      query(workspace, 'SELECT sum(trips) AS n FROM hourly_demand'),
    );
    assert.deepEqual(rows, [{ n: 3 }]);
  });

  it('reads and writes the cluster’s own storage through the cluster, in a form that DuckDB reads', async () => {
    const [folder, lake, out] = [scratchFolder(), scratchFolder(), scratchFolder()];
    await writeSample({ dir: folder, rows: 600 });
    const onCluster = async (...args: string[]): Promise<unknown> => {
      const env = { SPARK_REMOTE: onSpark.sparkRemote };
      const run = await taxilab([...args, '--engine', 'spark', '--out', out, '--json'], { env });
      assert.equal(run.code, 0, run.stderr);
      return JSON.parse(run.stdout);
    };
    await ingest({ out: scratchFolder(), lake, data: saveFile(csvOf(trips(3))) });
    const { kept } = (await onCluster(
      'ingest',
      '--data',
      `file://${folder}/*-01.parquet`,
      '--lake',
      `file://${lake}`,
    )) as Intake;
    const sql = 'SELECT sum(distance_trips) AS trips, count(pickup_borough) > 0 AS named FROM hourly_demand';
    assert.deepEqual(await onCluster('query', sql), [{ trips: kept, named: true }]);
    await withWorkspace({ lake }, async (workspace) => {
      assert.ok(workspace.synthetic);
      assert.deepEqual(await query(workspace, sql), [{ trips: kept, named: true }]);
    });
    const token = onSpark.sparkRemote?.split('token=')[1] ?? '';
    assert.ok(Object.values({ ...contentsOf(out), ...contentsOf(lake) }).every((file) => !atob(file).includes(token)));
    assert.deepEqual(await plainSql(`SELECT count(*) AS trips FROM '${lake}/silver/**/*.parquet'`), [{ trips: kept }]);
  });

  it('says if Spark lacks a connector, or there is no Spark at all', async () => {
    await assert.rejects(ingest({ ...onSpark, out: scratchFolder(), data: 'nothing://trips' }), /no connector.*s3a:/);
    const env = { SPARK_REMOTE: undefined, SPARK_HOME: undefined, PYSPARK_PYTHON: join(scratchFolder(), 'python') };
    assertRefused(
      await taxilab(['ingest', '--engine', 'spark', '--out', scratchFolder()], { env }),
      /pip install pyspark/,
    );
  });
});

describe('a cluster of two executors', function () {
  this.timeout(600_000);

  it('ends an ingest with the same result when one is killed in the middle of a task', async function () {
    const server = await startLocalSpark({
      master: 'local-cluster[2,1,1024]',
      threads: 1,
      settings: QUICK_START,
      environment: sparkEnvironment(this),
    });
    try {
      const [folder, own, out] = [scratchFolder(), scratchFolder(), scratchFolder()];
      await writeSample({ dir: folder, rows: 120_000 });
      const data = join(folder, '*-0[12].parquet');
      const [victim] = await executorsOf(server.remote);
      const running = ingest({ engine: 'spark', sparkRemote: server.remote, out, data });
      // Each executor has one core, so while two files are being written, both are at work.
      const attempts = () => listing(out).filter((path) => /attempt_\w+$/.test(path)).length;
      for (
        let ended = false;
        attempts() < 2;
        ended = await Promise.race([running.then(() => true), sleep(10, false)])
      ) {
        assert.ok(!ended, 'both executors were seen at work');
      }
      process.kill(victim, 'SIGKILL');
      assert.deepEqual(accountOf(await running), accountOf(await ingest({ out: own, data })));
      await assertSameTiers(own, out);
    } finally {
      await server.stop();
    }
  });
});

/** The process IDs of a server's two executors, as they tell them. */
async function executorsOf(remote: string): Promise<number[]> {
  const spark = await openSpark(remote);
  const found = new Set<number>();
  while (found.size < 2) {
    const sql = "SELECT DISTINCT java_method('java.lang.ProcessHandle', 'current') AS id FROM range(0, 8, 1, 8)";
    for (const { id } of await spark.query(sql)) found.add(Number(id));
  }
  await spark.close();
  return [...found];
}

/** Nothing, if a folder goes while it is being listed. */
function listing(folder: string): string[] {
  try {
    return readdirSync(folder, { recursive: true, encoding: 'utf8' });
  } catch {
    return [];
  }
}
