// Windows refuses to rename a file that another program has open, or to rename one over it. Here that fault is injected.
import assert from 'node:assert/strict';
import fs, { readFileSync, writeFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { mock } from 'node:test';
import { writeFileWhole } from '#lib/core/files.js';
import { ingest } from '#lib/lake/ingest.js';
import { allOrNothing, filesIn, replaceOwnedFolder, writeOwnedFile } from '#lib/lake/store/owned-files.js';
import { scratchFolder } from '../support/paths.js';
import { csvOf, saveFile, trips, withWorkspace } from './fixtures.js';

describe('a file that is open in another program', () => {
  /** How many more renames of each path fail. */
  const held = new Map<unknown, number>();
  const isNamed = (path: string) => (error: Error) =>
    error.name === 'InputError' && error.message.startsWith(`${path} is open in another program`);

  before(() => {
    const { renameSync } = fs;
    const rename = (from: fs.PathLike, to: fs.PathLike) => {
      for (const path of [from, to].filter((each) => held.get(each))) {
        held.set(path, Number(held.get(path)) - 1);
        throw Object.assign(new Error('EPERM: operation not permitted, rename'), { code: 'EPERM' });
      }
      renameSync(from, to);
    };
    mock.method(fs, 'renameSync', rename);
    mock.method(fs.promises, 'rename', async (from: string, to: string) => {
      rename(await Promise.resolve(from), to);
    });
    syncBuiltinESMExports();
  });
  after(() => {
    mock.restoreAll();
    syncBuiltinESMExports();
  });

  it('for a moment is waited for', async () => {
    const path = join(scratchFolder(), 'file');
    held.set(path, 3);
    await writeFileWhole(path, 'new');
    assert.deepEqual([readFileSync(path, 'utf8'), held.get(path)], ['new', 0]);
  });

  it('is named, and whichever it is, every file of a report stays as it was', async () => {
    const publish = (dir: string, text: string) => {
      const folder = (name: string, ...files: string[]) =>
        replaceOwnedFolder(dir, name, (empty) =>
          Promise.all(files.map((file) => writeFileWhole(join(empty, file), text))),
        );
      return allOrNothing(dir, {}, async () => {
        await folder('tableau', 'a.csv', 'b.csv');
        await folder('report', 'edited.html', 'index.html', `${text}.html`);
        await writeOwnedFile(dir, 'figures.json', text);
      });
    };
    const textsIn = async (dir: string) =>
      (await filesIn(dir)).flatMap((file) =>
        file.startsWith('.') ? [] : `${file}: ${readFileSync(join(dir, file), 'utf8')}`,
      );
    const withOpen = async (file: string) => {
      const dir = scratchFolder();
      await publish(dir, 'old');
      writeFileSync(join(dir, 'report', 'edited.html'), 'mine');
      const before = await textsIn(dir);
      held.set(join(dir, file), Infinity);
      await assert.rejects(publish(dir, 'new'), isNamed(join(dir, file)));
      assert.deepEqual(await textsIn(dir), before, file);
      held.delete(join(dir, file));
      await publish(dir, 'new');
      const others = (await textsIn(dir)).filter((line) => !line.endsWith(': new'));
      assert.match(others.join(), /^report\/edited\.edited-\w+\.html: mine$/);
    };
    const files = ['tableau/a.csv', 'tableau/b.csv', 'report/edited.html', 'report/index.html', 'report/old.html'];
    await Promise.all([...files, 'figures.json'].map(withOpen));
  });

  it('among the tiers is named, and the next run finishes the change', async () => {
    const out = scratchFolder();
    await ingest({ out, data: saveFile(csvOf(trips(3))) });
    const silver = join(out, 'data', 'silver');
    const path = join(silver, (await filesIn(silver))[0]);
    held.set(path, Infinity);
    await assert.rejects(ingest({ out, data: saveFile(csvOf(trips(5))) }), isNamed(path));
    held.delete(path);
    assert.equal(await withWorkspace({ out }, (workspace) => workspace.trips), 5);
  });
});
