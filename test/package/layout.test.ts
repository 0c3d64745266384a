// What the linter's layers can't see.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { globSync } from 'tinyglobby';
import { ROOT } from '../support/paths.js';

describe('the layout', () => {
  const imports = globSync('src/**/*.ts', { cwd: ROOT }).flatMap((from) =>
    [...readFileSync(join(ROOT, from), 'utf8').matchAll(/(?:from |import\()'(\.[^']+)\.js'/g)].map(([, path]) => ({
      from,
      to: `${posix.join(posix.dirname(from), path)}.ts`,
    })),
  );
  const chapterOf = (file: string) => /^src\/lib\/chapters\/(?!tables\.ts)(\w+)/.exec(file)?.[1];

  it('has no two files that import each other', () => {
    const pairs = new Set(imports.map(({ from, to }) => `${from} ${to}`));
    assert.ok(pairs.size > 1000);
    assert.deepEqual(
      imports.filter(({ from, to }) => pairs.has(`${to} ${from}`)),
      [],
    );
  });

  it('has chapters that only three lists know of', () => {
    const outsiders = imports.filter(({ from, to }) => chapterOf(to) && chapterOf(to) !== chapterOf(from));
    assert.deepEqual([...new Set(outsiders.map(({ from }) => from))].sort(), [
      'src/lib/chapters/tables.ts',
      'src/lib/report/dashboards/views.ts',
      'src/lib/report/dashboards/write-dashboards.ts',
    ]);
  });
});
