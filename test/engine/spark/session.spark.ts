// A real server, with its answers to settings altered on the way.
import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { mock } from 'node:test';
import { status } from '@grpc/grpc-js';
import { Channel } from '#lib/engine/spark/channel.js';
import { judgeRefusals, SETTINGS } from '#lib/engine/spark/settings.js';
import { openSpark, type SparkEngine } from '#lib/engine/spark/spark.js';
import { needSpark } from '../../support/spark.js';

describe('a Spark session', () => {
  const call = Reflect.get(Channel.prototype, 'call');
  let remote: string;
  let engine: SparkEngine | undefined;

  before(async function () {
    remote = await needSpark(this);
  });
  afterEach(async () => {
    mock.restoreAll();
    await engine?.close();
    engine = undefined;
  });

  function refuse(setting: RegExp): void {
    mock.restoreAll();
    mock.method(Channel.prototype, 'call', function (this: Channel, ...args: Parameters<typeof call>) {
      const refusal = Object.assign(new Error('[CONFIG_NOT_AVAILABLE]'), { code: status.INTERNAL, details: '' });
      return setting.test(JSON.stringify(args[1])) ? Promise.reject(refusal) : call.apply(this, args);
    });
  }

  it('that the server has made anew, as after a restart, is refused', async () => {
    mock.method(Channel.prototype, 'call', async function (this: Channel, ...args: Parameters<typeof call>) {
      const answer = await call.apply(this, args);
      return answer.serverSession ? { serverSession: randomUUID() } : answer;
    });
    await assert.rejects(openSpark(remote), /has restarted/);
    mock.restoreAll();
    engine = await openSpark(remote);
    Object.assign(Reflect.get(engine.session, 'identity') as object, { serverSession: randomUUID() });
    await assert.rejects(engine.query('SELECT 1'), /has restarted/);
  });

  it('does without a refused setting that is for speed, or whose effect is there anyway', async () => {
    refuse(/hugeMethodLimit|ansi\.enabled/);
    engine = await openSpark(remote);
    assert.deepEqual(await engine.query('SELECT "a" FROM (SELECT 1 AS a)'), [{ a: 1 }]);
    const query = engine.query.bind(engine);
    assert.equal(await judgeRefusals(Object.keys(SETTINGS), query), undefined);
  });

  it('names a refused setting without which results would be wrong', async () => {
    for (const name of ['timestampType', 'doubleQuotedIdentifiers']) {
      refuse(new RegExp(name));
      await assert.rejects(openSpark(remote), new RegExp(`refuses to set .*${name}`));
    }
  });

  it('on a server that substitutes variables refuses only a query that has one', async () => {
    refuse(/substitute/);
    engine = await openSpark(remote);
    assert.deepEqual(await engine.query("SELECT '$5' AS a"), [{ a: '$5' }]);
    await assert.rejects(engine.query("SELECT '${a}' AS a"), /refuses to set .*substitute/);
  });
});
