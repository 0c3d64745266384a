import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { LacksData } from '#lib/core/errors.js';
import { openWorkspace, query, saveQuery, type OpenTrips } from '#lib/workbench.js';
import { assertRefused, taxilab, taxilabJson } from '../support/cli.js';
import { scratchFolder } from '../support/paths.js';
import { silverWorkspace } from '../support/silver.js';

/** A trip at 23:30 on every fifth day of 2023 and 2024, whose fare is its number. */
const TRIPS = Array.from({ length: 146 }, (_, at) => ({
  pickup_at: `${new Date(Date.UTC(2023, 0, 1 + at * 5)).toISOString().slice(0, 10)} 23:30:00`,
  fare: at + 1,
  service: at % 2 === 0 ? 'green' : 'yellow',
  tip: at % 2 === 0 ? 1 : null,
}));

describe('selections', () => {
  let trips: OpenTrips;
  before(async () => {
    const workspace = await silverWorkspace(TRIPS);
    await workspace.close();
    trips = await openWorkspace({ out: workspace.dir });
  });
  after(() => trips.close());

  it('include both ends of any years, months and days', async () => {
    const end = fc
      .tuple(fc.constantFrom(...TRIPS), fc.constantFrom(4, 7, 10))
      .map(([trip, length]) => trip.pickup_at.slice(0, length));
    const matches = fc.asyncProperty(end, end, async (a, b) => {
      const [from, to] = [a, b].sort();
      const within = TRIPS.filter(({ pickup_at }) => pickup_at >= from && pickup_at.slice(0, to.length) <= to);
      assert.equal(await trips.between(from, to).count(), within.length);
    });
    await fc.assert(matches, { seed: 42, numRuns: 25 });
    assert.equal(await trips.between(2023).count(), 73);
    assert.throws(() => trips.between('2023-02-30'), /not a year, a month or a day/);
    assert.throws(() => trips.between('2024', '2023'), /ends before it starts/);
  });

  it('are `trips` in SQL, beside whole tables, however many run at once', async () => {
    const sql = 'SELECT max(trips.fare) AS top, (SELECT count(*) FROM silver) AS whole FROM trips';
    const tables = await Promise.all([3, 9, 5].map((most) => trips.where(`fare <= ${most} -- cheap`).sql(sql)));
    assert.deepEqual(
      tables.map((table) => table.object(0)),
      [3, 9, 5].map((top) => ({ top, whole: 146 })),
    );
    assert.deepEqual((await trips.sql('SELECT fare, tip FROM trips WHERE false')).columnNames(), ['fare', 'tip']);
  });

  it('derive columns from earlier ones, and never replace one', async () => {
    const doubled = trips.derive({ 'two "big" fares': 'fare * 2', dear: '"two ""big"" fares" > 200' });
    assert.equal(await doubled.where('dear').count(), 46);
    await assert.rejects(trips.derive({ Fare: '1' }).count(), /new column named "Fare"/);
  });

  it('give an analysis views, facts and a cache of their own, and store no gold', async () => {
    const yellow = await trips.where("service = 'yellow'").resolve();
    assert.deepEqual([yellow.trips, yellow.services, yellow.lacks('tip', 'fare')], [73, ['yellow'], ['tip']]);
    await yellow.gold({ name: 'sums', about: '', sql: () => 'SELECT count(*) AS trips FROM demand' });
    assert.deepEqual(await yellow.query("SELECT *, 'FROM silver' AS text FROM sums"), [
      { trips: 73, text: 'FROM silver' },
    ]);
    assert.equal(existsSync(join(trips.dir, 'data', 'gold', 'sums.parquet')), false);
    assert.equal(await trips.cached('size', {}, () => Promise.resolve(146)), 146);
    assert.equal(await yellow.cached('size', {}, () => Promise.resolve(73)), 73);
  });

  it('name what is unknown or empty, and suggest the nearest', async () => {
    await assert.rejects(trips.where('pickup_borugh = 1').count(), /"pickup_borugh".*Did you mean pickup_borough\?/s);
    await assert.rejects(trips.sql('SELECT distance FROM trips'), /Did you mean distance_miles\?/);
    await assert.rejects(trips.sql('SELECT 1 FROM silvre'), /Did you mean silver\?/);
    await assert.rejects(
      trips.where("service = 'Green'").sql('SELECT 1'),
      /no trips where service = 'Green'. Did you mean 'green'/,
    );
    await assert.rejects(trips.between(2020).resolve(), /no trips of 2020.*runs from 2023-01-01/);
    await assert.rejects(trips.known('tolls').resolve(), LacksData);
    await assert.rejects(query(trips, 'SELECT 1', { wher: 'x' } as object), /no option "wher". Did you mean where\?/);
    assert.equal(await trips.where('fare < 0').count(), 0);
  });

  it('refuse a result that fails midway, or that memory can’t hold', async () => {
    const failing = "SELECT CASE WHEN range = 400000 THEN error('late fault') END AS x FROM range(500000)";
    await assert.rejects(trips.sql(failing), /late fault/);
    assertRefused(await taxilab(['query', failing, '--out', trips.dir, '--json']), /late fault/);
    const small = await openWorkspace({ out: trips.dir, memoryBytes: 2 ** 28 });
    await assert.rejects(small.sql('SELECT * FROM trips, range(1000)'), /rows that the memory budget can hold/);
    await small.close();
  });

  it('come from the command line, for that run alone', async () => {
    const args = ['query', 'SELECT count(*) AS n FROM trips', '--out', trips.dir];
    assert.deepEqual(await taxilabJson([...args, '--from', '2024', '--where', 'tip = 1']), [{ n: 36 }]);
    assert.deepEqual(await taxilabJson(args), [{ n: 146 }]);
  });

  it('are saved as Parquet or CSV, over nothing but an earlier result', async () => {
    const [csv, parquet] = ['a.csv', 'a.parquet'].map((name) => join(scratchFolder(), name));
    const sql = "SELECT -fare AS fare, '=1+1' AS text FROM trips ORDER BY 1 LIMIT 1; -- one";
    for (const file of [csv, csv, parquet]) assert.deepEqual(await saveQuery(trips, sql, file), { file, rows: 1 });
    assert.equal(readFileSync(csv, 'utf8'), "fare,text\n-146.0,'=1+1\n");
    assert.deepEqual(await query(trips, `FROM '${parquet}'`), [{ fare: -146, text: '=1+1' }]);
    writeFileSync(csv, 'mine');
    await assert.rejects(saveQuery(trips, sql, csv), /overwrites only its own/);
  });

  describe('joined to a file', () => {
    const ON = 'CAST(pickup_at AS DATE) = day';
    const file = (content: string | Buffer) => {
      const path = join(scratchFolder(), "it's $HOME; [x].csv");
      writeFileSync(path, content);
      return path;
    };
    const matched = async (source: string | object[], options = {}) =>
      (
        await trips
          .join(source, { on: ON, ...options })
          .sql('SELECT fare, event, rain FROM trips WHERE day IS NOT NULL ORDER BY 1')
      ).objects();
    const EXPECTED = [
      { fare: 2, event: "'); DROP VIEW silver; --", rain: 0.5 },
      { fare: 4, event: 'Fête', rain: null },
    ];

    it('read it however it was saved, with its cells as text', async () => {
      const [first, second] = EXPECTED.map(({ event }) => event);
      const plain = `day,event,rain\n2023-01-06,${first},0.5\n2023-01-16,${second},NA\n`;
      for (const content of [
        plain,
        Buffer.from(`\ufeff${plain.replaceAll('\n', '\r\n')}`, 'utf16le'),
        Buffer.from(`Events;;\n\n Day ;event;rain\n6.1.2023;"${first}";0,5\n;;\n16.1.2023;${second};\n`, 'latin1'),
        `\tday\tevent\train\n0\t1/6/2023\t${first}\t.5\n1\t1/16/2023\t${second}\n`,
      ]) {
        assert.deepEqual(await matched(file(content)), EXPECTED);
      }
      assert.deepEqual(await matched(EXPECTED.map((row, at) => ({ ...row, day: `2023-01-${at}6` }))), EXPECTED);
    });

    it('let one column settle how another writes its numbers', async () => {
      for (const row of ['1.200;0,5', '1,200;0.5']) {
        const joined = trips.join(file(`day;crowd;rain\n2023-01-06;${row}\n`), { on: ON });
        assert.deepEqual((await joined.sql('SELECT max(crowd) AS crowd FROM trips')).object(0), { crowd: 1200 });
      }
    });

    it('keep every trip once, and refuse one that matches two rows', async () => {
      const byService = trips.join(file('service,fare\ngreen,7\n'), { on: 'service' });
      assert.deepEqual((await byService.sql('SELECT count(*) AS n, sum(joined_fare) AS s FROM trips')).object(0), {
        n: 146,
        s: 511,
      });
      const twice = file('day,event,rain\n1999-01-01,a,\n1999-01-01,b,\n2023-01-06,c,\n2023-01-06,d,\n');
      await assert.rejects(matched(twice), /matches two rows of it's .* lines 4 and 5/);
    });

    it('are told apart by what the file holds', async () => {
      const path = file('day\n2023-01-06\n');
      const keyOf = async () => (await trips.join(path, { on: ON }).resolve()).selection?.key;
      const before = await keyOf();
      writeFileSync(path, 'day\n2023-01-11\n');
      assert.notEqual(await keyOf(), before);
    });

    it('refuse what is ambiguous or broken, by its line', async () => {
      const ambiguous = file('day,event,rain\n06/01/2023,a,1\n');
      await assert.rejects(matched(ambiguous), /line 2: "06\/01\/2023" is ambiguous.*dateOrder/);
      assert.deepEqual(await matched(ambiguous, { dateOrder: 'dmy' }), [{ fare: 2, event: 'a', rain: 1 }]);
      await assert.rejects(matched(file('day,event\n2023-01-06,a,b\n')), /line 2: 3 cells/);
      await assert.rejects(matched(file('days,event\n2023-01-06,a\n')), /Did you mean days\?/);
      await assert.rejects(matched(join(scratchFolder(), 'none.csv')), /There is no file/);
    });
  });
});
