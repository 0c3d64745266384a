import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { ingest } from '#lib/lake/ingest.js';
import { CLI, taxilab } from '../support/cli.js';
import { scratchFolder } from '../support/paths.js';
import { contentsOf, csvOf, saveFile, trip, trips, withWorkspace } from './fixtures.js';

/** Preloaded into a command: kills it before its KILL_AT-th change to the disk. If it lives, it lists the changes. */
const KILL_AT = `data:text/javascript,${encodeURIComponent(`
  import fs from 'node:fs';
  import { syncBuiltinESMExports } from 'node:module';
  const changes = [];
  for (const name of ['renameSync', 'rmSync', 'rename', 'rm', 'writeFile', 'mkdir']) {
    const owner = name.endsWith('Sync') ? fs : fs.promises;
    const original = owner[name];
    owner[name] = (...args) => {
      if (changes.push(name) === Number(process.env.KILL_AT)) process.kill(process.pid, 'SIGKILL');
      return original(...args);
    };
  }
  syncBuiltinESMExports();
  process.on('exit', () => console.log(changes.join(' ')));
`)}`;

/** Rows read, kept and rejected: by the workspace's account, and as another tool finds them. They must agree. */
async function stateOf(out: string): Promise<string> {
  return withWorkspace({ out }, async (workspace) => {
    const counts = ['bronze', 'silver', 'rejected'].map(
      (tier) => `(SELECT count(*) FROM '${out}/data/${tier}/*.parquet') AS ${tier}`,
    );
    const [found] = await workspace.query(`SELECT ${counts.join()}`);
    const { read, kept } = workspace.intake;
    assert.deepEqual(found, { bronze: read, silver: kept, rejected: read - kept });
    return `${kept} of ${read}`;
  });
}

describe('faults', function () {
  this.timeout(600_000);
  const [OLD, NEW] = ['3 of 3', '5 of 6'];
  let original: string;
  let newData: string;

  const oldWorkspace = () => {
    const out = scratchFolder();
    cpSync(original, out, { recursive: true });
    return out;
  };

  before(async () => {
    original = scratchFolder();
    await ingest({ out: original, data: saveFile(csvOf(trips(3))) });
    newData = saveFile(csvOf([...trips(5), trip(0)]));
  });

  it('leaves the old state or the new one after a kill at any step', async () => {
    const run = (out: string, at = 0) =>
      spawnSync(process.execPath, ['--import', KILL_AT, CLI, 'ingest', '--out', out, '--data', newData, '--json'], {
        env: { ...process.env, KILL_AT: String(at) },
        encoding: 'utf8',
      });
    const steps = run(oldWorkspace()).stdout.split('\n')[1].split(' ');
    const [firstMove, lastMove] = [steps.indexOf('renameSync') + 1, steps.lastIndexOf('renameSync') + 1];
    const property = fc.asyncProperty(fc.integer({ min: 1, max: steps.length }), async (at) => {
      const out = oldWorkspace();
      assert.notEqual(run(out, at).status, 0);
      assert.equal(await stateOf(out), at < firstMove ? OLD : NEW);
      assert.equal((await ingest({ out, data: newData })).kept, 5);
      assert.deepEqual(
        readdirSync(join(out, '.taxilab')).filter((name) => name.startsWith('scratch')),
        [],
      );
    });
    const atTheCommit: [number][] = [[firstMove - 2], [firstMove], [firstMove + 4], [lastMove + 1]];
    await fc.assert(property, { seed: 42, numRuns: 8, examples: atTheCommit, endOnFailure: true });
  });

  it('says that the disk is full, and keeps the old state', function () {
    if (process.platform === 'win32') this.skip();
    const out = oldWorkspace();
    const before = contentsOf(out);
    // A cap on the size of files fails writes as a full disk does: here, first of the CSV's copy, then of Parquet.
    for (const blocks of [0, 4]) {
      const command = [process.execPath, CLI, 'ingest', '--out', out, '--data', newData];
      const run = spawnSync('sh', ['-c', `ulimit -f ${blocks}; exec "$@"`, 'sh', ...command], { encoding: 'utf8' });
      assert.equal(run.status, 2, run.stderr);
      assert.match(run.stderr, /no space left/);
      assert.deepEqual(contentsOf(out), before);
    }
  });

  it('lets runs that start together take turns', async () => {
    const out = join(scratchFolder(), 'new');
    const sets = [newData, saveFile(csvOf(trips(3))), newData];
    const runs = await Promise.all(sets.map((data) => taxilab(['ingest', '--out', out, '--data', data])));
    assert.deepEqual(
      runs.map(({ code }) => code),
      [0, 0, 0],
    );
    assert.ok([OLD, NEW].includes(await stateOf(out)));
  });
});
