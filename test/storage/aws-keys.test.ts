// These look at what was chosen, and call only providers that read variables or files: no request is ever made.
import assert from 'node:assert/strict';
import { keySourceOf } from '#lib/storage/aws-keys.js';
import { settingsOf } from '#lib/storage/s3.js';
import { saveFile } from '../lake/fixtures.js';
import { useCloudSettings } from '../support/clouds.js';

describe('the keys of S3', () => {
  it('come from the first variable that is set, and never from the SDK’s own chain', () => {
    const variables = [
      'AWS_PROFILE',
      'AWS_ACCESS_KEY_ID',
      'AWS_WEB_IDENTITY_TOKEN_FILE',
      'AWS_CONTAINER_CREDENTIALS_RELATIVE_URI',
      'AWS_CONTAINER_CREDENTIALS_FULL_URI',
    ];
    for (let bits = 0; bits < 2 ** variables.length; bits++) {
      const env = Object.fromEntries(variables.map((name, at) => [name, bits & (1 << at) ? 'set' : '']));
      const first = variables.find((name) => env[name]);
      assert.equal(keySourceOf(env)?.variable, first);
      const { credentials, defaultsMode } = settingsOf(env);
      assert.deepEqual([typeof credentials, defaultsMode], [first ? 'function' : 'object', 'legacy']);
    }
  });

  it('are read from variables or a profile, and half a pair or a mistyped profile is named', async () => {
    const file = saveFile('[work]\naws_access_key_id = id\naws_secret_access_key = secret\n');
    const restore = useCloudSettings({ AWS_SHARED_CREDENTIALS_FILE: file });
    const keys = async (env: NodeJS.ProcessEnv) => await keySourceOf(env)?.provide();
    try {
      assert.equal((await keys({ AWS_PROFILE: 'work' }))?.secretAccessKey, 'secret');
      assert.deepEqual(await keys({ AWS_ACCESS_KEY_ID: 'a', AWS_SECRET_ACCESS_KEY: 'b', AWS_SESSION_TOKEN: 'c' }), {
        accessKeyId: 'a',
        secretAccessKey: 'b',
        sessionToken: 'c',
      });
      await assert.rejects(keys({ AWS_PROFILE: 'wrok' }), /AWS_PROFILE, "wrok", gives no keys/);
      await assert.rejects(keys({ AWS_ACCESS_KEY_ID: 'a' }), /AWS_SECRET_ACCESS_KEY is not/);
    } finally {
      restore();
    }
  });
});
