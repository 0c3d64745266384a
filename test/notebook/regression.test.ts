// Runs the report's own notebooks. After a change of results that is meant, run scripts/refresh-notebooks.js.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { writeSample } from '#lib/lake/write-sample.js';
import { type Notebook, readNotebook } from '#lib/report/ipynb.js';
import type { ReportResult } from '#lib/notebook/write-report.js';
import { kernelEnvironment } from '#lib/notebook/settings.js';
import { assertClose } from '../support/assert.js';
import { launchBrowser, visit } from '../support/browser.js';
import { taxilabJson } from '../support/cli.js';
import { needPython, needRealData } from '../support/needs.js';
import { NOTEBOOK_NAMES, outputTexts } from '../support/notebooks.js';
import { ROOT, scratchFolder } from '../support/paths.js';

type Figures = ReportResult['keyFigures'];

const stored = JSON.parse(readFileSync(join(ROOT, 'test', 'notebook', 'key-figures.json'), 'utf8')) as {
  sample: Omit<Parameters<typeof writeSample>[0], 'dir'>;
  /** The paths of each flag, from the folder above the real trips. */
  real: Record<string, string[]>;
  synthetic: Figures;
  green: Figures;
};

/**
 * Whole numbers are counts and choices, and must be equal. The others are seeded too, but another processor may round
 * a sum otherwise, which can tip a tree's split: they may differ by 1%.
 */
const TOLERANCE = 0.01;
/** For the run that is committed. With several services, charts stand side by side and a notebook is larger. */
const MOST_BYTES = 1.3e6;
const LONG = 20 * 60_000;

function assertFigures(actual: Figures, expected: Figures): void {
  const namesOf = (figures: Figures) => Object.entries(figures).map(([name, each]) => [name, Object.keys(each)]);
  assert.deepEqual(namesOf(actual), namesOf(expected));
  for (const [notebook, figures] of Object.entries(expected)) {
    for (const [name, value] of Object.entries(figures)) {
      const [found, what] = [actual[notebook][name], `${notebook}'s ${name}`];
      if (value === null || Number.isInteger(value)) assert.equal(found, value, what);
      else assertClose(found ?? NaN, value, TOLERANCE * Math.abs(value), what);
    }
  }
}

function assertFitToPublish(out: string): void {
  for (const name of NOTEBOOK_NAMES) {
    const path = join(out, 'notebooks', `${name}.ipynb`);
    const text = readFileSync(path, 'utf8');
    for (const folder of [ROOT, join(out, '..', '..')]) assert.ok(!text.includes(folder), `${name} names ${folder}`);
    const written = (JSON.parse(text) as Notebook).cells.flatMap(outputTexts).join('\n');
    assert.doesNotMatch(written, /\b(NaN|undefined|Infinity)\b|\[object /, name);
  }
}

const report = (out: string, ...flags: string[]) =>
  taxilabJson<ReportResult>(['report', '--out', out, '--renderer', 'embedded', ...flags]);

describe("the report's notebooks", function () {
  this.timeout(LONG);

  describe('on a small synthetic sample', () => {
    let out: string;
    let result: ReportResult;

    before(async () => {
      const dir = scratchFolder();
      out = join(scratchFolder(), 'out');
      await writeSample({ ...stored.sample, dir });
      result = await report(out, '--data', dir);
    });

    it('give the stored key figures', () => {
      assertFigures(result.keyFigures, stored.synthetic);
    });

    it('hold no path and no unwritten value', () => {
      assertFitToPublish(out);
    });

    it('make pages that say they are synthetic, fit a phone, and have no dead link or outside request', async function () {
      const browser = await launchBrowser(this);
      try {
        for (const file of readdirSync(join(out, 'report')).filter((name) => name.endsWith('.html'))) {
          const { page, problems } = await visit(browser, join(out, 'report', file), 375);
          assert.match(await page.locator('p.notice').innerText(), /^Synthetic data/);
          if (file === 'index.html') assert.equal(await page.locator('.headlines li').count(), 3);
          assert.equal(await page.evaluate('document.documentElement.scrollWidth'), 375, file);
          const links = await page.evaluate<string[]>('[...document.links].map((link) => link.href)');
          for (const link of links.filter((href) => href.startsWith('file:'))) statSync(new URL(link));
          assert.deepEqual(problems, []);
        }
      } finally {
        await browser.close();
      }
    });

    it('run under `jupyter execute` with the same outputs, and are valid nbformat before and after', async function () {
      const python = needPython(this, 'nbclient', 'nbformat');
      const env = { ...process.env, ...kernelEnvironment({ out }), JUPYTER_PATH: join(ROOT, 'report', 'jupyter') };
      const inPython = (...args: string[]) => promisify(execFile)(python, args, { env });
      const paths = (folder: string, suffix = '') =>
        NOTEBOOK_NAMES.map((name) => join(folder, `${name}${suffix}.ipynb`));
      const [ours, theirs] = [paths(join(out, 'notebooks')), paths(join(out, 'notebooks'), '-jupyter')];

      await inPython('-m', 'jupyter', 'execute', '--output={notebook_name}-jupyter', ...ours);
      const validate = 'import sys, nbformat as f\nfor p in sys.argv[1:]: f.validate(f.read(p, f.NO_CONVERT))';
      await inPython('-W', 'error', '-c', validate, ...paths(join(ROOT, 'notebooks')), ...ours, ...theirs);
      // The last chapter reports the times of the run itself. Jupyter also keeps warnings, which `report` prints.
      const outputsIn = async (path: string) =>
        (await readNotebook(path)).cells.map(({ outputs = [], ...cell }) =>
          outputTexts({
            ...cell,
            outputs: outputs.filter((output) => !('name' in output) || output.name !== 'stderr'),
          }),
        );
      for (const [at, name] of NOTEBOOK_NAMES.entries()) {
        if (name !== '08_scaling') assert.deepEqual(await outputsIn(theirs[at]), await outputsIn(ours[at]), name);
      }
    });
  });

  it('give the stored key figures on 28 months of green trips, and are fit to publish', async function () {
    const folder = join(needRealData(this), '..');
    const flags = Object.entries(stored.real).flatMap(([flag, paths]) => [
      `--${flag}`,
      ...paths.map((path) => join(folder, path)),
    ]);
    const out = join(scratchFolder(), 'out');
    const result = await report(out, ...flags);
    assertFigures(result.keyFigures, stored.green);
    assertFitToPublish(out);
    for (const name of NOTEBOOK_NAMES) {
      const { size } = statSync(join(out, 'notebooks', `${name}.ipynb`));
      assert.ok(size < MOST_BYTES, `${name} has ${size} bytes`);
    }
  });
});
