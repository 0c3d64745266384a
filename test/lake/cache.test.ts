import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BUILD } from '#lib/core/build.js';
import { cached } from '#lib/lake/store/cache.js';
import { ROOT, scratchFolder } from '../support/paths.js';

describe('the cache', () => {
  it("uses no other build's results, and clears them away", async () => {
    const workspace = { dir: scratchFolder(), fingerprint: 'abc', task: {} };
    const ofAnotherBuild = `
      import fs from 'node:fs';
      const { readFileSync } = fs;
      fs.readFileSync = (path, ...rest) => (String(path).endsWith('build-digest') ? 'other' : readFileSync(path, ...rest));
      (await import('node:module')).syncBuiltinESMExports();
      const { cached } = await import('#lib/lake/store/cache.js');
      await cached(${JSON.stringify(workspace)}, 'answer', {}, async () => 'old');`;
    execFileSync(process.execPath, ['--input-type=module', '-e', ofAnotherBuild], { cwd: ROOT });
    const folder = join(workspace.dir, '.taxilab', 'cache', 'abc');
    assert.deepEqual(readdirSync(folder), ['other']);
    for (const name of ['chosen-personas-all.json', 'answer-of-a-release']) writeFileSync(join(folder, name), '');

    const answer = (fresh: string) => cached(workspace, 'answer', {}, () => Promise.resolve(fresh));
    assert.deepEqual([await answer('new'), await answer('newer')], ['new', 'new']);
    assert.deepEqual(readdirSync(folder).sort(), [BUILD, 'chosen-personas-all.json'].sort());
  });
});
