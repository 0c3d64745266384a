import assert from 'node:assert/strict';
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from '#lib/lake/build.js';
import { ingest } from '#lib/lake/ingest.js';
import { RemoteLake } from '#lib/lake/locations/remote-lake.js';
import { folderStore, type ObjectStore } from '#lib/lake/locations/object-stores.js';
import { openWorkspace } from '#lib/lake/open-workspace.js';
import { makePlan } from '#lib/lake/plan.js';
import { connect } from '#lib/lake/connection.js';
import { scratchFolder } from '../support/paths.js';
import { contentsOf, csvOf, saveFile, trips, withWorkspace } from './fixtures.js';

describe('a lake outside its workspace', () => {
  const [three, five] = [3, 5].map((count) => () => saveFile(csvOf(trips(count))));
  const rowsIn = (options: { out?: string; lake?: string }) =>
    withWorkspace(options, async (workspace) => (await workspace.query('SELECT count(*) AS rows FROM silver'))[0].rows);

  /** Builds other data into a lake through a store of the test's choosing. */
  async function rebuild(lake: string, store: ObjectStore): Promise<void> {
    const connection = await connect({ out: scratchFolder(), data: five(), threads: 1 });
    const remote = new RemoteLake(lake, store, connection);
    const held = await remote.look();
    await build(connection, remote, held, await makePlan(connection, held.manifest, true), () => Promise.resolve());
  }

  it('takes the tiers over, is remembered, and gives them back', async () => {
    const [out, lake] = [scratchFolder(), scratchFolder()];
    await ingest({ out, data: three() });
    await ingest({ out, lake });
    assert.deepEqual(contentsOf(join(out, 'data')), {});
    await ingest({ out, data: five() });
    assert.equal(await rowsIn({ lake }), 5);
    assert.equal(await rowsIn({ out, lake: join(out, 'data') }), 5);
    assert.equal(readdirSync(join(out, 'data', 'silver')).length, 1);
  });

  it('is followed by every workspace on it, and mended if a file goes', async () => {
    const [out, lake] = [scratchFolder(), scratchFolder()];
    await ingest({ out, lake, data: three() });
    await ingest({ out: scratchFolder(), lake, data: five() });
    assert.equal(await rowsIn({ out }), 5);
    rmSync(join(lake, 'silver'), { recursive: true });
    assert.equal(await rowsIn({ out }), 5);
  });

  it('keeps one version of each gold table', async () => {
    const lake = scratchFolder();
    const workspace = await openWorkspace({ out: scratchFolder(), lake, data: three() });
    for (const [name, n] of [
      ['one', 1],
      ['one_more', 2],
      ['one', 3],
    ] as const) {
      await workspace.gold({ name, about: '', sql: () => `SELECT ${n} AS n` });
    }
    assert.deepEqual(await workspace.query('SELECT n FROM one UNION ALL SELECT n FROM one_more ORDER BY n'), [
      { n: 2 },
      { n: 3 },
    ]);
    await workspace.close();
    assert.equal(readdirSync(join(lake, 'gold')).length, 2);
  });

  it('leaves other files alone, and is not taken for trips', async () => {
    const folder = scratchFolder();
    const lake = join(folder, 'lake');
    saveFile(csvOf(trips(3)), 'yellow.csv', folder);
    saveFile('mine', 'silver/notes.md', lake);
    await ingest({ out: scratchFolder(), lake, data: folder });
    assert.equal((await ingest({ out: scratchFolder(), lake, data: folder, rules: { too_fast: 150 } })).read, 3);
    assert.ok(readdirSync(join(lake, 'silver')).includes('notes.md'));
  });

  it('is refused if it can’t be written, or is another workspace’s own', async () => {
    const other = scratchFolder();
    await ingest({ out: other, data: three() });
    const into = (lake: string) => ingest({ out: scratchFolder(), lake, data: five() });
    await assert.rejects(into(join(other, 'data')), /holds the tiers of another workspace/);
    await assert.rejects(into(saveFile('a file')), /can't be written to.*--lake/);
  });

  it('holds the old build or the new one, whole, if it is lost at any step', async () => {
    const states = new Set<unknown>();
    for (let last = 0, finished = false; !finished; last++) {
      const lake = scratchFolder();
      await ingest({ out: scratchFolder(), lake, data: three(), threads: 1 });
      const store = folderStore(lake);
      let changes = 0;
      const until = (change: () => Promise<void>) => (changes++ < last ? change() : Promise.reject(new Error('lost')));
      finished = await rebuild(lake, {
        ...store,
        put: (key, path) => until(() => store.put(key, path)),
        putLine: (folder, line) => until(() => store.putLine(folder, line)),
        remove: (key) => until(() => store.remove(key)),
      }).then(
        () => true,
        (error: unknown) => (assert.match(String(error), /lost/), false),
      );
      const before = contentsOf(lake);
      states.add(await rowsIn({ lake }));
      assert.deepEqual(contentsOf(lake), before, 'nothing had to be built again');
    }
    assert.deepEqual([...states], [3, 5]);
  });

  it('gives way to a run that publishes first, and takes its own files back', async () => {
    const lake = scratchFolder();
    await ingest({ out: scratchFolder(), lake, data: three() });
    const store = folderStore(lake);
    let rival: Promise<unknown> | undefined;
    const put = async (key: string, path: string) => {
      await (rival ??= ingest({ out: scratchFolder(), lake, data: saveFile(csvOf(trips(4))) }));
      await store.put(key, path);
    };
    await assert.rejects(rebuild(lake, { ...store, put }), /Another run has changed the data/);
    assert.equal(await rowsIn({ lake }), 4);
    assert.equal(readdirSync(join(lake, 'silver')).length, 1);
  });
});
