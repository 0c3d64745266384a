import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Dictionary, Int32, Table, tableFromArrays, tableToIPC, Utf8, makeVector, vectorFromArray } from 'apache-arrow';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { ingest } from '#lib/lake/ingest.js';
import { needPython } from '../support/needs.js';
import { ROOT, scratchFolder } from '../support/paths.js';
import { runPython } from '../support/python.js';
import { csvOf, listening, plainSql, readRows, saveFile, trip, trips, withWorkspace } from './fixtures.js';

const sample = (name: string) => join(ROOT, 'test', 'lake', 'samples', name);

const refuses = (content: string | Uint8Array, message: RegExp) =>
  assert.rejects(readRows(saveFile(content), '*'), { name: 'InputError', message });

/** A frame of zstd in blocks that are stored as they are, or that repeat one byte. */
function zstdOf(...blocks: (Buffer | { repeat: string; times: number })[]): Buffer {
  const framed = blocks.flatMap((block, at) => {
    const [kind, size, body] = Buffer.isBuffer(block) ? [0, block.length, block] : [1, block.times, block.repeat];
    const head = Buffer.alloc(3);
    head.writeUIntLE(8 * size + 2 * kind + Number(at === blocks.length - 1), 0, 3);
    return [head, Buffer.from(body)];
  });
  return Buffer.concat([Buffer.from('28b52ffd0038', 'hex'), ...framed]);
}

interface Written {
  pickup_datetime: Date;
  fare_amount: number;
  passenger_count: number | null;
  note: string;
}

/** As Open Data's API gives it: all values are text, and a null is left out. */
const asOpenData = ({ pickup_datetime, fare_amount, passenger_count, note }: Written) =>
  JSON.stringify({
    pickup_datetime: pickup_datetime.toISOString().slice(0, -1),
    fare_amount: String(fare_amount),
    passenger_count: passenger_count?.toString(),
    note,
  });

const asArrow = (rows: Written[]) =>
  new Table({
    pickup_datetime: vectorFromArray(rows.map((row) => row.pickup_datetime)),
    fare_amount: vectorFromArray(rows.map((row) => row.fare_amount)),
    passenger_count: vectorFromArray(
      rows.map((row) => row.passenger_count),
      new Int32(),
    ),
    note: vectorFromArray(rows.map((row) => row.note)),
  });

const WRITERS: Record<string, (rows: Written[]) => string | Uint8Array> = {
  array: (rows) => `[${rows.map(asOpenData).join('\n,')}]\n`,
  pages: (rows) => rows.map((row) => `[${asOpenData(row)}]`).join('\n'),
  indented: (rows) => Buffer.from(`\ufeff${JSON.stringify(rows, null, 2)}`, 'utf16le'),
  lines: (rows) => rows.map((row) => JSON.stringify(row)).join('\r\n'),
  arrowFile: (rows) => tableToIPC(asArrow(rows), 'file'),
  arrowStream: (rows) => tableToIPC(asArrow(rows), 'stream'),
  joinedCsv: (rows) =>
    rows
      .map((row, at) => {
        const cells = Object.entries(JSON.parse(asOpenData(row)) as Record<string, string>);
        const turned = [...cells.slice(at % 3), ...cells.slice(0, at % 3)];
        const quoted = turned.map(([, cell]) => `"${cell.replaceAll('"', '""').replace(/[\r\n]/g, '')}"`);
        return [turned.map(([name]) => name), quoted].map((line) => `${line.join(at % 2 ? ';' : ',')}\n`).join('');
      })
      .join(''),
};

const PACKERS: ((bytes: Buffer) => Uint8Array)[] = [
  (bytes) => bytes,
  (bytes) => gzipSync(bytes),
  (bytes) => zstdOf(bytes.subarray(0, 5), bytes.subarray(5)),
  (bytes) => zipSync({ 'trips/all': bytes }),
];

describe('formats other than plain CSV and Parquet', () => {
  it('give the same trips back, however they are packed', async () => {
    const row = fc.record({
      pickup_datetime: fc.integer({ min: 1.3e9, max: 1.8e9 }).map((seconds) => new Date(seconds * 1000)),
      fare_amount: fc.integer({ min: -9999, max: 99999 }).map((cents) => cents / 100),
      passenger_count: fc.option(fc.nat(6), { freq: 2 }),
      note: fc.string({ unit: fc.constantFrom('é', '"', '\\', ',', '{', '}', ']', '\n', '\r'), maxLength: 4 }),
    });
    const property = fc.asyncProperty(fc.array(row, { minLength: 2 }), fc.nat(3), async (rows, shift) => {
      const files = Object.values(WRITERS).map((write, at) =>
        saveFile(PACKERS[(at + shift) % 4](Buffer.from(write(rows))), 'yellow'),
      );
      const expected = rows.map((each) => ({
        pickup_at: each.pickup_datetime.toISOString().slice(0, 19).replace('T', ' '),
        fare: each.fare_amount,
        passengers: each.passenger_count,
        malformed: null,
      }));
      assert.deepEqual(
        await readRows(files, 'pickup_at, fare, passengers, malformed'),
        files.flatMap(() => expected),
      );
    });
    await fc.assert(property, { seed: 42, numRuns: 5 });
  });

  it('give the trips of a CSV file as pandas, pyarrow and DuckDB save them, in any declared zone', async function () {
    const rows = ['2023-01', '2023-07'].flatMap((month) =>
      [0, 1, 2, 3, 4].map((at) =>
        trip(
          at,
          { fare_amount: 9.05 + at, trip_distance: 8.9, passenger_count: at || '', payment_type: 1 + (at % 2) },
          month,
        ),
      ),
    );
    const csv = saveFile(csvOf(rows));
    const files = runPython(needPython(this, 'pandas', 'pyarrow'), 'save_trips.py', csv) as string[];
    await plainSql(`COPY (FROM '${csv}') TO '${csv}.zst' (COMPRESSION zstd)`);
    const columns = 'pickup_at, dropoff_at, fare, distance_miles, passengers, payment_type, trip_hash, malformed';
    const expected = await readRows(csv, columns);
    assert.deepEqual(
      await readRows([`${csv}.zst`, ...files], columns),
      [csv, ...files].flatMap(() => expected),
    );
  });

  it('follow a zone that only pandas’ note declares', async () => {
    const rows = await readRows(
      sample('tz-fastparquet'),
      'min(pickup_at) OVER () AS first, avg(pickup_hour) OVER () AS hour',
    );
    assert.deepEqual(rows[0], { first: '2023-03-14 08:00:00', hour: 8.25 });
  });

  it('count a broken line of JSON, and find a key that first comes after a megabyte', async () => {
    const line = `${JSON.stringify({ fare: 9, distance: 2, note: '}'.repeat(500) })}\n`;
    const last = '{"tip":1,"fare":7,"distance":NaN,"note":"NaN"}';
    const files = [saveFile(`${line.repeat(2500)}{"fare":\n${last}`), saveFile(`[${line.repeat(2500)}${last}]`)];
    const rows = await readRows(files, 'source_row, fare, tip, malformed');
    assert.deepEqual(rows.filter(({ fare }) => fare !== 9).map(Object.values), [
      [2501, null, null, 'not a JSON record: {"fare":'],
      [2502, 7, 1, null],
      [2501, 7, 1, null],
    ]);
    assert.equal(rows.length, 5003);
  });

  it('keep to a row limit', async () => {
    const rows = [1, 2, 3].map((fare) => ({
      pickup_datetime: new Date(1.7e12),
      fare_amount: fare,
      passenger_count: 1,
      note: '',
    }));
    const data = scratchFolder();
    for (const [name, write] of Object.entries(WRITERS)) saveFile(write(rows), name, data);
    const { files } = await ingest({ out: scratchFolder(), data, limit: 14 });
    assert.deepEqual(
      files.map((file) => file.rows),
      Array(7).fill(2),
    );
  });

  it('are refused if they are cut off or damaged, or hold no records', async () => {
    const feather = readFileSync(join(sample('folder-other-formats'), 'yellow_2023-04.feather'));
    const csv = Buffer.from(csvOf(trips(9)));
    const zip = Buffer.from(zipSync({ 'a.csv': csv }, { level: 0 }));
    const cases: [string | Uint8Array, RegExp][] = [
      [feather.subarray(0, -20), /cut off/],
      [Buffer.from(feather).fill(0xee, 1500, 4000), /damaged/],
      [zstdOf(csv).subarray(0, -20), /cut off/],
      [zip.subarray(0, -20), /cut off/],
      [Buffer.from(zip).fill('7', 400, 401), /checksum/],
      [zipSync({ 'inner.zip': zip }), /packed again/],
      [zipSync({ '[Content_Types].xml': csv }), /a workbook/],
      ['[{"fare":9,"distance":2},{"fare":', /cut off/],
      ['{"fare":{"0":9},"distance":{"0":2}}', /array of records/],
      ['[[9,2]]', /array of records/],
    ];
    for (const [content, message] of cases) await refuses(content, message);
  });

  it('keep to the limits', async () => {
    const record = (keys: number) => Object.fromEntries(Array.from({ length: keys }, (_, at) => [`x${at}`, [1]]));
    const note = vectorFromArray(Array<string>(300).fill('x'.repeat(500_000)), new Dictionary(new Utf8(), new Int32()));
    const ones = () => makeVector(new Float64Array(300).fill(1));
    const blankLine = [{ repeat: ' ', times: 2 ** 17 }, Buffer.from('\n')];
    const zip = Buffer.from(zipSync({ 'a.csv': Buffer.from('fare,distance\n') }));
    zip.writeUInt32LE(101e6, zip.indexOf('PK\x01\x02') + 24);
    const cases: [string | Uint8Array, RegExp][] = [
      [readFileSync(join(sample('repeated-long-text'), 'dictnote.parquet')), /decompresses to over 100.0 MB/],
      [tableToIPC(new Table({ fare: ones(), distance: ones(), note }), 'file'), /decompresses to over 100.0 MB/],
      [zstdOf(Buffer.from('fare,distance\n'), ...Array.from({ length: 800 }, () => blankLine).flat()), /over 100.0 MB/],
      [zip, /decompresses to over 100.0 MB/],
      [zipSync(Object.fromEntries(Object.keys(record(1001)).map((name) => [name, zip]))), /limit of 1,000 files/],
      [JSON.stringify([{ fare: 9, distance: 2, ...record(999) }]), /1,001 columns/],
      [tableToIPC(tableFromArrays(record(1001))), /1,001 columns/],
      [JSON.stringify([{ fare: 9, distance: 2, note: 'x'.repeat(1e6) }]), /record longer than the limit of 1.0 MB/],
    ];
    for (const [content, message] of cases) await refuses(content, message);
  });
});

describe('a file of 992 columns', () => {
  it('is read with 1 GiB of memory', async () => {
    const more = (row: number) =>
      Object.fromEntries(Array.from({ length: 979 }, (_, at) => [`e${at}`, `${row}-${at}`]));
    const data = saveFile(
      csvOf(Array.from({ length: 12 }, (_, at) => trip(at, { fare_amount: 10 + at, ...more(at) }))),
    );
    const rows = await withWorkspace({ data, memoryBytes: 2 ** 30, threads: 8 }, (workspace) =>
      workspace.query('SELECT fare, other_columns FROM bronze ORDER BY source_row'),
    );
    assert.deepEqual(
      rows,
      Array.from({ length: 12 }, (_, at) => ({ fare: 10 + at, other_columns: JSON.stringify(more(at)) })),
    );
  });
});

describe('CSV files that were joined', () => {
  it('are read by the header above each row', async () => {
    const totals = await withWorkspace({ data: sample('cat-headers-reordered') }, (workspace) =>
      workspace.query('SELECT count(*) AS trips, sum(fare) AS fares, sum(total) AS totals FROM silver'),
    );
    assert.deepEqual(totals, [{ trips: 24, fares: 372, totals: 432 }]);
  });

  it('may be of both kinds of cab', async () => {
    const green = csvOf([trip(1, { extra: undefined, trip_type: 2 })]).replaceAll('tpep', 'lpep');
    const task = listening();
    const rows = await readRows(
      saveFile(csvOf(trips(1)) + green, 'all.csv'),
      'service, source_row, extra, trip_type',
      task,
    );
    assert.deepEqual([...rows.map(Object.values), task.heard], [['yellow', 2, 1, null], ['green', 4, null, 2], []]);
  });

  it('are refused if another header is glued to a row', async () => {
    await refuses('fare,total,distance\n9.50,12,2distance,total,fare\n2,12,9.50', /second header.*line break/);
  });
});
