import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { linesOf } from '#lib/lake/read/lines.js';
import { parseNumber } from '#lib/lake/read/parse-number.js';
import { parseTime } from '#lib/lake/read/parse-time.js';
import { withTripFiles } from '#lib/lake/with-trip-files.js';
import { scratchFolder } from '../support/paths.js';
import { between, csvOf, listening, plainSql, readRows, saveFile, saveParquet, trip, trips } from './fixtures.js';

const iso = (time: Date) => time.toISOString().slice(0, 19);
const spelled =
  (locale: string, options: Intl.DateTimeFormatOptions = {}) =>
  (time: Date) =>
    time.toLocaleString(locale, { timeZone: 'UTC', ...options });

/** Ways to write a time, most of them by ICU, and whether the day comes first. */
const TIME_STYLES: { write: (time: Date) => string; order?: 'dmy' }[] = [
  { write: (time) => iso(time).replace('T', ' ') },
  { write: (time) => time.toISOString() },
  { write: (time) => `${iso(time).replace('T', ' ').replaceAll('-', '/')} UTC` },
  { write: (time) => time.toUTCString() },
  { write: (time) => String(time.getTime()) },
  { write: (time) => String(time.getTime() / 86_400_000 + 25569) },
  { write: (time) => iso(time).replace(/\D/g, '') },
  { write: spelled('en-US') },
  { write: spelled('en-US', { dateStyle: 'short', timeStyle: 'medium' }) },
  { write: spelled('en-US', { dateStyle: 'long', timeStyle: 'medium' }) },
  { write: spelled('en-GB'), order: 'dmy' },
  { write: spelled('en-GB', { dateStyle: 'medium', timeStyle: 'medium' }), order: 'dmy' },
  { write: spelled('de-DE'), order: 'dmy' },
];

const dollars =
  (locale: string, options: Intl.NumberFormatOptions = {}) =>
  (amount: number) =>
    amount.toLocaleString(locale, { minimumFractionDigits: 2, ...options });

const NUMBER_STYLES = [
  String,
  (amount: number) => amount.toExponential(),
  ...['en-US', 'de-DE', 'fr-FR', 'de-CH', 'sv-SE'].map((locale) => dollars(locale)),
  dollars('en-US', { style: 'currency', currency: 'USD' }),
  dollars('en-US', { style: 'currency', currency: 'USD', currencySign: 'accounting' }),
];

const ENCODINGS = [
  (text: string) => Buffer.from(text),
  (text: string) => Buffer.from(`\ufeff${text}`),
  (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  (text: string) => Buffer.from(text, 'utf16le'),
  (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  (text: string) => gzipSync(text),
];

const anyTime = fc
  .integer({ min: Date.UTC(2009, 0) / 1000, max: Date.UTC(2030, 0) / 1000 })
  .map((s) => new Date(s * 1000));
const anyAmount = fc.integer({ min: -300_000, max: 300_000_000 }).map((cents) => cents / 100);

describe('files as people save them', () => {
  it('reads the same trips back from any dialect', async () => {
    const dialects = fc.record({
      names: fc.constantFrom(
        ['tpep_pickup_datetime', 'fare_amount', 'note', 'passenger_count'],
        ['Trip_Pickup_DateTime', 'Fare_Amt', 'Note', 'Passenger_Count'],
        [' PICKUP DATETIME', 'Fare Amount ($)', 'NOTE', 'passengerCount '],
      ),
      order: fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 }),
      delimiter: fc.constantFrom(',', ';', '\t', '|'),
      lineEnd: fc.constantFrom('\n', '\r\n', '\r', '\n\n'),
      title: fc.constantFrom([], ['Trips of the week', ''], ['sep=;']),
      quoteAll: fc.boolean(),
      blank: fc.constantFrom('', 'NA', 'NULL'),
      time: fc.constantFrom(...TIME_STYLES),
      number: fc.constantFrom(...NUMBER_STYLES),
      encode: fc.constantFrom(...ENCODINGS),
    });
    const note = fc.string({ unit: fc.constantFrom('a', 'é', ' ', '"', "'", ',', ';', '\n'), maxLength: 3 });
    const row = fc.record({ at: anyTime, fare: anyAmount, note, passengers: fc.option(fc.nat(6)) });
    const property = fc.asyncProperty(fc.array(row, { minLength: 1 }), dialects, async (rows, style) => {
      const quoted = (cell: string) =>
        style.quoteAll || cell.includes(style.delimiter) || /["\n]/.test(cell)
          ? `"${cell.replaceAll('"', '""')}"`
          : cell;
      const line = (cells: readonly string[]) => style.order.map((at) => quoted(cells[at])).join(style.delimiter);
      const lines = rows.map(({ at, fare, note, passengers }) =>
        line([style.time.write(at), style.number(fare), note, String(passengers ?? style.blank)]),
      );
      const text = [...style.title, line(style.names), ...lines].join(style.lineEnd);
      const data = saveFile(
        style.encode(text),
        `it's "my" [trips] *.csv`.replace(process.platform === 'win32' ? /["*]/g : /^$/g, ''),
      );
      assert.deepEqual(
        await readRows(data, 'pickup_at, fare, passengers', { dateOrder: style.time.order ?? 'mdy' }),
        rows.map(({ at, fare, passengers }) => ({ pickup_at: iso(at).replace('T', ' '), fare, passengers })),
      );
    });
    await fc.assert(property, { seed: 42, numRuns: 30 });
  });

  it('reads any time and number in any spelling', () => {
    const times = fc.property(anyTime, fc.constantFrom(...TIME_STYLES), (time, { write, order }) => {
      assert.equal(parseTime(write(time), order ?? 'mdy'), time.getTime() * 1000, write(time));
    });
    const marks = fc.constantFrom('point', 'comma');
    const numbers = fc.property(anyAmount, fc.constantFrom(...NUMBER_STYLES), marks, (amount, write, mark) => {
      assert.equal(parseNumber(write(amount), mark), amount, write(amount));
    });
    fc.assert(times, { seed: 42, numRuns: 500 });
    fc.assert(numbers, { seed: 42, numRuns: 500 });
  });

  it('makes nothing of what is no time or number', () => {
    for (const text of [
      '2023-02-29 10:00',
      '13/13/2023',
      '2023-01-01 25:00',
      '1/1/2023 13:00 PM',
      '12:30',
      '7',
      'soon',
    ]) {
      assert.equal(parseTime(text, 'mdy'), null, text);
    }
    for (const text of ['1,2,3', '1.2.3', '12 5', '0x10', '$', '1e999', '5%', '--5']) {
      assert.equal(parseNumber(text, 'point'), null, text);
    }
  });

  it('gives the same lines wherever the blocks of a file end', async () => {
    const property = fc.asyncProperty(
      fc.constantFrom(...ENCODINGS.slice(0, 5)),
      fc.integer({ min: 4, max: 12 }),
      async (encode, size) => {
        const bytes = encode('one\r\ntwo é\rthree €\n\r\nfive');
        const blocks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
          bytes.subarray(at * size, (at + 1) * size),
        );
        const lines: string[] = [];
        for await (const batch of linesOf('file', Readable.from(blocks))) lines.push(...batch);
        assert.deepEqual(lines, ['one', 'two é', 'three €', '', 'five']);
      },
    );
    await fc.assert(property, { seed: 42 });
  });

  it('asks for the order of dates only if no date in the file tells it', async () => {
    const open = trip(0, between('03/04/2023 10:00', '03/04/2023 10:10'));
    const data = saveFile(csvOf([open]));
    await assert.rejects(readRows(data, '*'), /line 2: "03\/04\/2023 10:00" is ambiguous.*--date-order/);
    assert.deepEqual(await readRows(data, 'month(pickup_at) AS month', { dateOrder: 'dmy' }), [{ month: 4 }]);
    const toldLate = [...Array<typeof open>(6000).fill(open), trip(0, between('25/04/2023 10:00', '25/04/2023 10:10'))];
    const rows = await readRows(saveFile(csvOf(toldLate)), 'month(pickup_at) AS month', { dateOrder: 'mdy' });
    assert.deepEqual([rows.length, rows[0]], [6001, { month: 4 }]);
  });

  it('reads a sorted export whose first day reads the same either way', async () => {
    const on = (day: string) => trip(0, between(`01/${day}/2023 12:05:00 AM`, `2023 Jan ${day} 01:10:00 PM`));
    const data = saveFile(csvOf([...Array.from({ length: 6000 }, () => on('01')), on('02'), on('13')]));
    assert.deepEqual((await readRows(data, 'pickup_at, dropoff_at')).slice(-2), [
      { pickup_at: '2023-01-02 00:05:00', dropoff_at: '2023-01-02 13:10:00' },
      { pickup_at: '2023-01-13 00:05:00', dropoff_at: '2023-01-13 13:10:00' },
    ]);
  });

  it("converts instants that declare New York's zone", async () => {
    const data = saveFile('', 'zoned.parquet');
    await plainSql(`COPY (SELECT TIMESTAMPTZ '2023-07-01 12:00:00+00' AS pickup_datetime, 9 AS fare) TO '${data}'
      (KV_METADATA {'ARROW:schema': '${btoa('America/New_York')}'})`);
    assert.deepEqual(await readRows(data, 'pickup_at'), [{ pickup_at: '2023-07-01 08:00:00' }]);
  });

  it('asks for the decimal mark only if no number in the file tells it', async () => {
    const file = (distance: string) => saveFile(`trip_distance;fare_amount\n${distance};1,234\n`);
    await assert.rejects(readRows(file('2'), '*'), /"1,234" is ambiguous.*--decimal/);
    assert.deepEqual(await readRows(file('2'), 'fare', { decimal: 'point' }), [{ fare: 1234 }]);
    assert.deepEqual(await readRows([file('2.5'), file('2,5')], 'fare'), [{ fare: 1234 }, { fare: 1.234 }]);
  });

  it('counts each malformed line once, and lets none swallow the next', async () => {
    const [header, ...good] = csvOf(trips(5)).trim().split('\n');
    const stray = (line: string) => line.replace(',161', ',"161');
    const lines = [
      header,
      stray(good[0]),
      good[1],
      stray(good[2]),
      `${good[3]},7`,
      header,
      good[4],
      good[4].slice(0, 30),
    ];
    const rows = await readRows(saveFile(lines.join('\n')), "source_row, split_part(malformed, ':', 1) AS fault");
    assert.deepEqual(rows.map(Object.values), [
      [2, 'a quote is left open'],
      [3, null],
      [4, 'a quote is left open'],
      [5, '14 cells where the header has 13'],
      [6, 'tpep_pickup_datetime'],
      [7, null],
      [8, '3 cells where the header has 13'],
    ]);
  });

  it('reads a Windows code page, and says that it guessed', async () => {
    const task = listening();
    const names = [Buffer.from('Caf\xe9\xa0d\x92Or ', 'latin1'), Buffer.from('Ade\u0301le')];
    const data = saveFile(Buffer.concat([Buffer.from('fare,pickup_zone\n9,'), ...names]));
    assert.deepEqual(await readRows(data, 'pickup_zone', task), [{ pickup_zone: 'Café d’Or Adéle' }]);
    assert.match(task.heard.join(), /read as Windows-1252/);
  });

  it('numbers the rows of large row groups, which are read in any order', async () => {
    const data = saveFile('', 'large.parquet');
    await plainSql(
      `COPY (SELECT range + 1 AS fare, 2 AS distance FROM range(300000)) TO '${data}' (ROW_GROUP_SIZE 260000)`,
    );
    const found = await withTripFiles({ data, out: scratchFolder(), threads: 2 }, ({ engine }) =>
      engine.query('SELECT count(DISTINCT source_row) AS trips, bool_and(source_row = fare) AS numbered FROM trips'),
    );
    assert.deepEqual(found, [{ trips: 300000, numbered: true }]);
  });

  it('goes by content, not by name', async () => {
    const parquet = readFileSync(await saveParquet(trips(1)));
    const files = [
      saveFile(parquet, 'a.csv'),
      saveFile(gzipSync(parquet), 'b'),
      saveFile(csvOf(trips(1)), 'c.parquet'),
    ];
    assert.deepEqual(await readRows(files, 'fare'), [{ fare: 12.5 }, { fare: 12.5 }, { fare: 12.5 }]);
  });

  it('refuses a file past the limits', async () => {
    const header = 'pickup_datetime,fare_amount';
    const wide = Array.from({ length: 1000 }, (_, at) => `x${at}`);
    const block = gzipSync(`${' '.repeat(99_999)}\n`.repeat(10));
    const cases: [string, RegExp][] = [
      [saveFile(`${header}\n${'9'.repeat(3e6)}`), /line longer than the limit of 1.0 MB/],
      [saveFile(`${header},${wide.join()}\n`), /1,002 columns, over the limit of 1,000/],
      [
        saveFile(Buffer.concat([gzipSync(`${header}\n`), ...Array<Buffer>(150).fill(block)])),
        /decompresses to over 100.0 MB/,
      ],
      [
        await saveParquet(trips(1), 'fare_amount, trip_distance, unnest(range(6000000)) * 0 AS extra'),
        /decompresses to over/,
      ],
    ];
    for (const [data, message] of cases) await assert.rejects(readRows(data, '*'), { name: 'InputError', message });
  });
});
