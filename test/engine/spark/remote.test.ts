import assert from 'node:assert/strict';
import { InputError } from '#lib/core/errors.js';
import { findSpark } from '#lib/engine/spark/find-spark.js';
import { parseRemote } from '#lib/engine/spark/remote.js';
import { scratchFolder } from '../../support/paths.js';

describe('SPARK_REMOTE', () => {
  it('has Spark’s default port, and no TLS unless asked', () => {
    const { address, tls, headers } = parseRemote('sc://spark.example', {});
    assert.deepEqual({ address, tls, headers }, { address: 'spark.example:15002', tls: false, headers: {} });
    assert.equal(parseRemote('sc://[::1]:443/;use_ssl=TRUE', {}).tls, true);
  });

  it('sends a token over TLS, except to this machine', () => {
    const far = parseRemote('sc://spark.example:443/;token=a%3Bb=;user_id=ana;x-cluster-id=7', {});
    assert.deepEqual([far.tls, far.user], [true, 'ana']);
    assert.deepEqual(far.headers, { authorization: 'Bearer a;b=', 'x-cluster-id': '7' });
    const near = parseRemote('sc://localhost', { SPARK_CONNECT_AUTHENTICATE_TOKEN: 'abc' });
    assert.deepEqual([near.tls, near.headers], [false, { authorization: 'Bearer abc' }]);
  });

  it('refuses what is no address, without repeating the token', () => {
    const starts = [
      'https://host/',
      'sc://host/path',
      'sc://host:99999/',
      'sc://host/;bare',
      'sc://host/;session_id=1',
    ];
    for (const text of [...starts.map((start) => `${start};token=SECRET`), 'sc://host/;token=SECRET%']) {
      assert.throws(
        () => parseRemote(text, {}),
        (error) => error instanceof InputError && !error.message.includes('SECRET'),
      );
    }
  });

  it('says how to install Spark when there is none', async () => {
    await assert.rejects(findSpark({ PATH: scratchFolder() }), /pip install pyspark/);
    await assert.rejects(findSpark({ SPARK_HOME: scratchFolder() }), /has no bin\/spark-submit/);
  });
});
