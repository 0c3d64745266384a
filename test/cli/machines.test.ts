// What other machines do differently, imitated on this one.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs, { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { delimiter, join } from 'node:path';
import { mock } from 'node:test';
import { findPythons } from '#lib/core/programs.js';
import { requireWinutils } from '#lib/engine/spark/find-spark.js';
import { assertRefused, CLI, taxilab } from '../support/cli.js';
import { ROOT, scratchFolder } from '../support/paths.js';

function node(args: string[], options: { cwd?: string; env?: NodeJS.ProcessEnv } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { ...options, encoding: 'utf8' });
  return { code: status ?? -1, stdout, stderr };
}

describe('on another machine', () => {
  it('a Node that can’t require ES modules is refused at the start', () => {
    for (const script of [CLI, join(ROOT, 'scripts', 'setup.js')]) {
      assertRefused(node(['--no-experimental-require-module', script]), /can't run on Node .*\n.*22\.12 or later/);
    }
  });

  it('flags that npm kept for want of a -- stop the report', () => {
    const cwd = scratchFolder();
    const start = `"${process.execPath}" "${CLI}" report`;
    writeFileSync(join(cwd, 'package.json'), JSON.stringify({ name: 'taxilab', scripts: { start } }));
    const env = { ...process.env, npm_config_update_notifier: 'false' };
    const npmStart = (flags: string) => spawnSync(`npm start ${flags}`, { cwd, env, shell: true, encoding: 'utf8' });
    for (const flags of ['--data trips', '--data=trips', '--study-bounds', '--engine spark']) {
      assert.match(npmStart(flags).stderr, /npm kept .* PowerShell.*\n.*npx taxilab report/, flags);
    }
    assert.match(npmStart('-- --help').stdout, /Usage: taxilab report/);
    assert.ok(!existsSync(join(cwd, 'out')));
  });

  it('where zeromq won’t load, notebooks say so, and the library still loads', async () => {
    const breakIt = `data:text/javascript,${encodeURIComponent(`
      const { dlopen } = process;
      process.dlopen = (module, path, ...rest) => {
        if (path.includes('zeromq')) throw new Error('built for a newer system');
        return dlopen(module, path, ...rest);
      };`)}`;
    const env = { ...process.env, NODE_OPTIONS: `--import "${breakIt}"` };
    const { code, stderr } = await taxilab(['report', '--out', scratchFolder()], { env });
    assert.equal(code, 2);
    assert.match(stderr, /error: Notebooks need zeromq.*\n.*macOS 14/);
    assert.equal(node(['--input-type=module', '-e', "import 'taxilab'"], { cwd: ROOT, env }).code, 0);
  });

  it('the Microsoft Store’s Python is found, though stat fails on it, and hides no other', () => {
    const pythons = [scratchFolder(), scratchFolder()].map((folder) => join(folder, 'python.exe'));
    for (const path of pythons) writeFileSync(path, '', { mode: 0o755 });
    const [{ statSync }, { platform }] = [fs, process];
    mock.method(fs, 'statSync', (path: string) => {
      if (path === pythons[0]) throw Object.assign(new Error('EACCES: permission denied'), { code: 'EACCES' });
      return statSync(path);
    });
    syncBuiltinESMExports();
    Object.defineProperty(process, 'platform', { value: 'win32' });
    try {
      assert.deepEqual(findPythons(pythons.map((path) => join(path, '..')).join(delimiter)), pythons);
    } finally {
      Object.defineProperty(process, 'platform', { value: platform });
      mock.restoreAll();
      syncBuiltinESMExports();
    }
  });

  it('a local Spark on Windows asks for each of Hadoop’s helpers', () => {
    const home = scratchFolder();
    const bin = join(home, 'bin');
    const check = () => {
      requireWinutils({ HADOOP_HOME: home, PATH: bin }, 'win32');
    };
    mkdirSync(bin);
    assert.throws(check, /needs winutils\.exe/);
    writeFileSync(join(bin, 'winutils.exe'), '');
    assert.throws(check, /needs hadoop\.dll/);
    writeFileSync(join(bin, 'hadoop.dll'), '');
    assert.doesNotThrow(check);
  });
});
