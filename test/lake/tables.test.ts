import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readFileSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { ingest } from '#lib/lake/ingest.js';
import type { WorkspaceOptions } from '#lib/lake/options.js';
import { findSources } from '#lib/lake/read/find-sources.js';
import { Buckets } from '#lib/storage/buckets.js';
import { ROOT, scratchFolder } from '../support/paths.js';
import {
  contentsOf,
  csvOf,
  listening,
  plainSql,
  readRows,
  saveFile,
  saveZones,
  trip,
  trips,
  withWorkspace,
} from './fixtures.js';

const sample = (name: string) => join(ROOT, 'test', 'lake', 'samples', name);
const find = (data: string) => findSources([data], { storage: new Buckets() });

/** The trips and fares of each group, and the files that were skipped. */
function totalsOf(data: string, by = 'service', options: WorkspaceOptions = {}) {
  return withWorkspace({ data, ...options }, async (workspace) => ({
    groups: (await workspace.query(`SELECT ${by}, count(*), sum(fare) FROM silver GROUP BY 1 ORDER BY 1`)).map(
      Object.values,
    ),
    rejected: workspace.intake.rejected,
    skipped: workspace.intake.skipped.map(({ path }) => basename(path)),
  }));
}

const whole = (...groups: unknown[][]) => ({ groups, rejected: {}, skipped: [] });

const START = [{ protocol: { minReaderVersion: 1 } }, { metaData: { configuration: {} } }];
const add = (path: string, more = {}) => ({ add: { path: encodeURI(path), partitionValues: {}, ...more } });
const logName = (version: number, ending = 'json') =>
  join('_delta_log', `${String(version).padStart(20, '0')}.${ending}`);
const linesOf = (actions: object[]) => actions.map((action) => JSON.stringify(action)).join('\n');

/** A Delta table with these commits, and a file for each that they add. */
function saveDelta(commits: object[][], root = scratchFolder()): string {
  commits.forEach((actions, version) => saveFile(linesOf(actions), logName(version), root));
  for (const [, path] of linesOf(commits.flat()).matchAll(/"add":\{"path":"([\w%]+\.parquet)/g)) {
    saveFile(csvOf(trips(1)), decodeURI(path), root);
  }
  return root;
}

describe('a Delta table', () => {
  it('is read in its current version: whole, by a glob, or from an archive', async () => {
    const folder = sample('delta-overwritten');
    const files = Object.entries(contentsOf(folder)).map(
      ([name, bytes]) => [name, Buffer.from(bytes, 'base64')] as const,
    );
    for (const data of [
      folder,
      join(folder, '*', '*.parquet'),
      saveFile(zipSync(Object.fromEntries(files)), 'a.zip'),
    ]) {
      assert.deepEqual(await totalsOf(data), whole(['yellow', 6, 75]));
    }
  });

  it('has the files that any history leaves, from its commits or from any kind of checkpoint', async () => {
    const names = ['a.parquet', 'b c.parquet', 'é.parquet', 'd.parquet'];
    const versions = fc.array(fc.subarray(names, { minLength: 1 }), { minLength: 2, maxLength: 5 });
    const kinds = fc.constantFrom('none', 'one', 'parts', 'sidecar', 'unfinished');
    const property = fc.asyncProperty(versions, kinds, fc.nat(), async (history, kind, pick) => {
      const commits = history.map((now, version) => [
        ...(version === 0 ? START : []),
        ...now.map((name) => add(name, { partitionValues: { version: String(version) } })),
        ...(history[version - 1] ?? []).map((name) => ({ remove: { path: encodeURI(name) } })),
      ]);
      const root = saveDelta(commits);
      const at = pick % history.length;
      const adds = history[at].map((name) => add(name, { partitionValues: { version: String(at) } }));
      const save = (actions: object[], name: string) =>
        plainSql(`COPY (FROM read_json('${saveFile(linesOf(actions))}', columns = {
          protocol: 'STRUCT(minReaderVersion INT)', metaData: 'STRUCT(configuration MAP(TEXT, TEXT))',
          add: 'STRUCT(path TEXT, partitionValues MAP(TEXT, TEXT))'})) TO '${join(root, name)}' (FORMAT parquet)`);
      const part = (number: number) => logName(at, `checkpoint.000000000${number}.0000000002.parquet`);
      if (kind === 'one') await save([...START, ...adds], logName(at, 'checkpoint.parquet'));
      if (kind === 'parts' || kind === 'unfinished') await save(START, part(1));
      if (kind === 'parts') await save(adds, part(2));
      if (kind === 'sidecar') {
        saveFile(linesOf([...START, { sidecar: { path: 's.parquet' } }]), logName(at, 'checkpoint.1f-2e.json'), root);
        mkdirSync(join(root, '_delta_log', '_sidecars'));
        await save(adds, join('_delta_log', '_sidecars', 's.parquet'));
      }
      if (kind !== 'none' && kind !== 'unfinished')
        for (let old = 0; old <= at; old++) rmSync(join(root, logName(old)));
      const read = (await find(root)).filter(({ refusal }) => !refusal);
      assert.deepEqual(
        read.map(({ name, partition }) => [name, partition]),
        history[history.length - 1].toSorted().map((name) => [name, { version: String(history.length - 1) }]),
      );
    });
    await fc.assert(property, { seed: 42, numRuns: 15 });
  });

  it('gives columns from its log, and lists a file that the log doesn’t know', async () => {
    const root = saveDelta([[...START, add('a.parquet', { partitionValues: { cab_type: 'green', tolls: null } })]]);
    saveFile(csvOf(trips(2)), 'stray.parquet', root);
    assert.deepEqual(await totalsOf(root), { ...whole(['green', 1, 12.5]), skipped: ['stray.parquet'] });
  });

  it('is refused by name if it needs what isn’t read, as Iceberg and Hudi are', async () => {
    const one = [...START, add('a.parquet')];
    const without = (name: string, root: string) => (rmSync(join(root, name)), root);
    const beside = (name: string) => join(saveFile('{}', name, join(saveFile('', 'data/a.parquet'), '../..')), '../..');
    const cases: [string, RegExp][] = [
      [
        saveDelta([one, [add('a.parquet', { deletionVector: { cardinality: 1 } })]]),
        /Delta table with deletion vectors/,
      ],
      [saveDelta([one, [{ metaData: { configuration: { 'delta.columnMapping.mode': 'id' } } }]]), /column mapping/],
      [saveDelta([one, [{ protocol: { minReaderVersion: 3, readerFeatures: ['catalogManaged'] } }]]), /catalogManaged/],
      [saveDelta([one, [add('file:///elsewhere/b.parquet')]]), /files outside its folder/],
      [without(logName(1), saveDelta([one, [], []])), /lacks version 1/],
      [without('b.parquet', saveDelta([one, [add('b.parquet')]])), /b\.parquet is missing/],
      [saveDelta([one, [{ add: 7 }]]), /_delta_log is cut off or damaged/],
      [beside('metadata/v1.metadata.json'), /an Iceberg table/],
      [join(beside('metadata/v1.metadata.json'), 'data'), /an Iceberg table/],
      [beside('.hoodie/hoodie.properties'), /a Hudi table/],
    ];
    for (const [data, message] of cases) await assert.rejects(readRows(data, '*'), { name: 'InputError', message });
  });
});

describe('key=value folders', () => {
  it('give the service, a code and the period', async () => {
    const task = listening();
    assert.deepEqual(
      await totalsOf(sample('hive-service'), 'service', task),
      whole(['green', 6, 75], ['yellow', 6, 111]),
    );
    assert.deepEqual(task.heard, []);
    assert.deepEqual(await totalsOf(sample('hive-payment'), 'payment_type'), whole([1, 6, 90], [2, 6, 96]));
    assert.deepEqual(await totalsOf(sample('stray-partition')), {
      ...whole(['yellow', 12, 186]),
      rejected: { out_of_period: 1 },
    });
  });

  it('hold a part against its own service’s trips in the whole table', async () => {
    const data = scratchFolder();
    saveFile(csvOf([...trips(300, '2023-03'), ...trips(9, '2022-11')]), 'type=yellow/dt=2023-03-16/a.csv', data);
    saveFile(csvOf(trips(2, '2014-11')), 'type=yellow/dt=2014-11-16/a.csv', data);
    saveFile(csvOf(trips(2, '2019-05')), 'type=green/dt=2019-05-16/a.csv', data);
    assert.deepEqual(await totalsOf(data), {
      ...whole(['green', 2, 25], ['yellow', 300, 3750]),
      rejected: { out_of_period: 11 },
    });
  });

  it('tell equal files apart, stay text, and are followed when a file moves', async () => {
    const [data, out, text] = [scratchFolder(), scratchFolder(), csvOf([trip(0, { payment_type: undefined })])];
    const folders = ['payment_type=1', 'payment_type=__HIVE_DEFAULT_PARTITION__'];
    for (const folder of folders) saveFile(text, `${folder}/note=it's%2F/fare_amount=99/${folder.length}.csv`, data);
    await ingest({ data, out });
    renameSync(join(data, folders[0]), join(data, 'payment_type=2'));
    const rows = await withWorkspace({ data, out }, (workspace) =>
      workspace.query('SELECT payment_type, fare, other_columns FROM bronze ORDER BY 1'),
    );
    assert.deepEqual(
      rows.map(Object.values),
      [2, null].map((code) => [code, 12.5, `{"note":"it's/"}`]),
    );
  });
});

describe('a folder', () => {
  it('has each file read by its content, or listed, but for known markers', async () => {
    const data = scratchFolder();
    cpSync(sample('folder-other-formats'), data, { recursive: true });
    renameSync(join(data, 'yellow_2023-03.parquet'), join(data, 'yellow.bin'));
    for (const name of ['_SUCCESS', '.a.crc', '.DS_Store', '.git/HEAD', '_committed_12'])
      saveFile('marker', name, data);
    for (const name of ['_old/a.csv', '_old/b.csv', '.b.csv', 'load.py']) saveFile(csvOf(trips(1)), name, data);
    saveFile(readFileSync(join(data, 'yellow.bin')).subarray(0, 999), 'yellow.parquet.part', data);
    saveFile('x'.repeat(2e6), 'blob', data);
    saveFile('{"name":"mine"}', 'package.json', data);
    saveFile(zipSync({ 'taxi_zones.shp': Buffer.from('shapes') }), 'maps/taxi_zones.zip', data);
    for (const part of ['part-0.csv', 'part-1.csv']) saveFile('pickup_datetime,fare_amount\n', part, data);
    symlinkSync(join(data, 'nothing'), join(data, 'link'));
    assert.deepEqual(await totalsOf(data, 'service', { zones: saveZones() }), {
      ...whole(['yellow', 48, 744]),
      skipped: [
        '.b.csv',
        '_old',
        'blob',
        'link',
        'load.py',
        'package.json',
        'yellow.parquet.part',
        'yellow_2023-06.orc',
      ],
    });
  });

  it('may have Spark’s empty parts, even if the shell names each', async () => {
    assert.deepEqual(await totalsOf(sample('empty-spark-part')), whole(['yellow', 12, 186]));
    const data = Object.keys(contentsOf(sample('empty-spark-part'))).map((name) =>
      join(sample('empty-spark-part'), name),
    );
    assert.equal((await ingest({ out: scratchFolder(), data })).kept, 12);
  });

  it('may have an archive of several files, of which one is there unzipped too', async () => {
    const [data, january] = [scratchFolder(), Buffer.from(csvOf(trips(2)))];
    const files = {
      'yellow.csv': january,
      'color=green/b.csv': january,
      '__MACOSX/._b.csv': january,
      'notes.txt': Buffer.from('hello'),
    };
    saveFile(zipSync(files), 'trips.zip', data);
    saveFile(january, 'yellow.csv', data);
    assert.deepEqual(await totalsOf(data), {
      ...whole(['green', 2, 25], ['yellow', 2, 25]),
      skipped: ['notes.txt', 'yellow.csv'],
    });
  });
});
