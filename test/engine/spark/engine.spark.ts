import assert from 'node:assert/strict';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '#lib/core/errors.js';
import { openDuckDb } from '#lib/engine/duckdb.js';
import type { Engine } from '#lib/engine/engine.js';
import { openSpark } from '#lib/engine/spark/spark.js';
import { scratchFolder } from '../../support/paths.js';
import { startRelay } from '../../support/relay.js';
import { needSpark } from '../../support/spark.js';

/** Keeps both of the server's cores busy for hours. */
const ENDLESS = 'SELECT max(hash(id)) FROM range(0, 100000000000000, 1, 2)';

describe('the Spark engine', () => {
  let remote: string;
  const open: { close(): unknown }[] = [];
  const kept = <Thing extends { close(): unknown }>(thing: Thing) => (open.push(thing), thing);
  const port = () => Number(/:(\d+)/.exec(remote)?.[1]);
  const through = (other: number) => remote.replace(/:\d+/, `:${other}`);

  before(async function () {
    remote = await needSpark(this);
  });
  afterEach(async () => {
    for (const thing of open.splice(0).reverse()) await thing.close();
  });

  it('gives the values that DuckDB gives', async () => {
    const awkward = "it's \\ `a` ${env:HOME} \0 é";
    const sql = ({ dialect }: Engine) => {
      const time = "TIMESTAMP '2023-03-12 02:30:00'";
      return `SELECT ${dialect.text(awkward)} AS ${dialect.identifier('a `"b')}, -1.25 AS a, 2e0 AS b, count(*) AS c,
        9007199254740993 AS d, NULL AS e, true AS f, DATE '2023-01-31' AS g, ${time} AS h, ${dialect.yearMonth(time)} AS i,
        ${dialect.isoWeekday(time)} AS j, ${dialect.epochSeconds(time)} AS k, 1 AS k`;
    };
    const [spark, duck] = [kept(await openSpark(remote)), kept(await openDuckDb())];
    const rows = await spark.query(sql(spark));
    assert.deepEqual(rows, await duck.query(sql(duck)));
    assert.equal(rows[0]['a `"b'], awkward);
  });

  it('writes Parquet, and reads just the paths that it is given', async () => {
    const spark = kept(await openSpark(remote));
    const folder = join(scratchFolder(), "o'clock [1], {x}");
    const paths = ['a*', 'ab', join('deeper', 'c,d')].map((name) => join(folder, name));
    for (const [at, path] of paths.entries()) {
      assert.equal(await spark.writeParquet(`SELECT id FROM range(${10 ** at})`, path), 10 ** at);
    }
    await spark.defineView('two', `SELECT * FROM ${spark.dialect.parquet([paths[0], paths[2]])}`);
    assert.deepEqual(await spark.query('SELECT count(*) AS n FROM two'), [{ n: 101 }]);
    assert.ok(statSync(paths[0]).isFile());
  });

  it('gives Spark’s reason for refusing a query, without its plan', async () => {
    const refused = kept(await openSpark(remote)).query('SELECT absent FROM range(1)');
    await assert.rejects(refused, { condition: 'UNRESOLVED_COLUMN.WITH_SUGGESTION', message: /^.*`absent`.*$/ });
  });

  it('resumes a dropped stream, with every row once and in order', async () => {
    const relay = kept(await startRelay(port(), 1_500_000));
    const spark = kept(await openSpark(through(relay.port)));
    const { rows, columns } = await spark.columns({
      select: { id: 'id', odd: 'nullif(id % 2, 0)' },
      from: 'range(0, 600000, 1, 30)',
    });
    assert.ok(relay.cuts >= 2);
    assert.equal(rows, 600_000);
    assert.ok(columns.id.every((id, at) => id === at && Object.is(columns.odd[at], at % 2 || NaN)));
  });

  it('cancels the job on the server when it is stopped', async () => {
    const stop = new AbortController();
    const running = kept(await openSpark(remote, { signal: stop.signal })).query(ENDLESS);
    await sleep(2000);
    stop.abort(new Error('stopped'));
    await assert.rejects(running, /stopped/);
    // This waits for a free core, which it gets only if the job has ended.
    assert.deepEqual(await kept(await openSpark(remote)).query('SELECT sum(id) AS n FROM range(5)'), [{ n: 10 }]);
  });

  it('names a server that is lost, or can’t be reached', async () => {
    const relay = await startRelay(port());
    const spark = kept(await openSpark(through(relay.port), { patienceMs: 2000 }));
    relay.close();
    await assert.rejects(spark.query('SELECT 1'), { name: 'InputError', message: /127\.0\.0\.1:\d+ was lost/ });
    await assert.rejects(openSpark(through(relay.port)), { name: 'InputError', message: /reached \(ECONNREFUSED\)/ });
  });

  it('says that a token was refused, without the token', async () => {
    await assert.rejects(
      openSpark(remote.replace(/token=.*/, 'token=WRONG-SECRET')),
      (error) =>
        error instanceof InputError && /refused access/.test(error.message) && !/SECRET/.test(error.stack ?? ''),
    );
  });
});
