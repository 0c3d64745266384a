import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { markdownBundle } from '#lib/notebook/bundles.js';
import { type Notebook, notebookText } from '#lib/report/ipynb.js';
import { withKeyFigures } from '#lib/report/stored-notebooks.js';
import { shown } from '../support/book.js';
import { code, notebookOf, prose } from '../support/notebooks.js';
import { ROOT, scratchFolder } from '../support/paths.js';
import { standInQuarto } from '../support/quarto.js';

/** A chapter as a run on some yellow trips leaves it, with its map left out. */
function runOn(kept: number): Notebook {
  const yellow = { service: 'yellow', trips: kept, first: null, last: null, meanFare: 9, meanMiles: 1 } as const;
  const overview = { synthetic: false, read: kept, kept, services: [yellow] };
  return notebookOf(
    prose('# Fares\n\nThey vary (@fig-map).'),
    code('open', {}, [
      shown(markdownBundle('Data', { role: 'data', synthetic: false, fingerprint: `${kept}`, overview })),
    ]),
    code('conclude', {}, [shown(markdownBundle(`Of ${kept}.`, { role: 'finding' }))]),
    prose('## The map'),
    code('map', { label: 'fig-map' }, [shown(markdownBundle('*Left out.* No zones.', { role: 'lacking' }))]),
  );
}

function project({ built }: { built: boolean }) {
  const root = scratchFolder();
  cpSync(join(ROOT, 'report'), join(root, 'report'), { recursive: true });
  if (built) symlinkSync(join(ROOT, 'dist'), join(root, 'dist'), 'junction');
  mkdirSync(join(root, 'notebooks'));
  writeFileSync(join(root, '_quarto.yml'), 'book:\n  chapters:\n    - notebooks/04_regression.ipynb\n');
  const [bin] = standInQuarto('console.log(process.argv.slice(2).join(" "));').split(delimiter);
  const written = 'report/_book/index.html\nreport/_book/report.pdf';
  const env = { ...process.env, QUARTO_BIN_PATH: bin, QUARTO_PROJECT_OUTPUT_FILES: written };
  const hook = (name: string, input = '') => {
    const run = spawnSync(process.execPath, ['report/hooks.mjs', name], { cwd: root, env, input, encoding: 'utf8' });
    assert.equal(run.status, 0, run.stderr);
    return run.stdout;
  };
  const summary = () =>
    ['_trips.yml', '_summary.md'].map((file) => readFileSync(join(root, 'report', 'summary', file), 'utf8')).join('');
  return { hook, summary, file: join(root, 'notebooks', '04_regression.ipynb') };
}

describe("what `quarto render` runs of taxilab's", () => {
  it('makes the summary and the chapters from the notebooks as they are, and again if the render ran them', () => {
    const { hook, summary, file } = project({ built: true });
    const first = withKeyFigures(runOn(12), { fareMae: 1.25 });
    // As JupyterLab saves it.
    writeFileSync(file, notebookText(first).replace(',\n   "path": "."', ''));
    hook('before');
    assert.equal(readFileSync(file, 'utf8'), notebookText(first));
    assert.match(summary(), /"12 yellow taxi trips".*1\.25.*Of 12\./s);
    const filtered = hook('notebook', notebookText(first));
    assert.match(filtered, /They vary\..*No zones/s);
    assert.doesNotMatch(filtered, /fig-map/);
    assert.equal(hook('after'), '');

    // Quarto's client changes the outputs, and knows nothing of key figures.
    writeFileSync(file, notebookText({ ...first, cells: runOn(34).cells }));
    assert.equal(
      hook('after'),
      'render --to html --no-execute --no-clean\nrender --to typst --no-execute --no-clean\n',
    );
    hook('before');
    assert.match(summary(), /"34 yellow taxi trips".*Of 34\./s);
    assert.doesNotMatch(summary(), /1\.25/);
  });

  it('leaves the stored summary and the notebooks alone where taxilab is not built', () => {
    const { hook, summary } = project({ built: false });
    const stored = summary();
    assert.deepEqual([hook('before'), hook('notebook', notebookText(runOn(1))), hook('after')], ['', '', '']);
    assert.equal(summary(), stored);
  });
});
