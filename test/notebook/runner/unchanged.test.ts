import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { appendFileSync, readFileSync, rmSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { Part } from '#lib/core/progress.js';
import { keptRunOf } from '#lib/notebook/runner/kept-runs.js';
import { runSettingsOf } from '#lib/notebook/settings.js';
import { readChapters } from '#lib/notebook/sources.js';
import { type ReportOptions, writeReport } from '#lib/notebook/write-report.js';
import { isRunning, notebookFolder } from '../../support/notebooks.js';
import { ROOT, scratchFolder } from '../../support/paths.js';
import { smallSample } from '../../support/small-sample.js';

describe("taxilab's own notebooks", () => {
  const out = join(scratchFolder(), 'out');
  const report = (options: ReportOptions = {}) => writeReport({ out, renderer: 'embedded', only: ['01'], ...options });
  const ran = async (options?: ReportOptions) =>
    (await report(options)).stages.filter(({ unchanged }) => !unchanged).map(({ stage }) => stage);
  const page = () => readFileSync(join(out, 'report', '01_bronze.html'), 'utf8');
  const boards: (readonly Part[])[] = [];
  let first: Awaited<ReturnType<typeof report>>;

  before(async () => {
    const onProgress: ReportOptions['onProgress'] = (event) =>
      event.kind === 'step' && event.parts && boards.push(event.parts);
    first = await report({ data: await smallSample(), only: ['01', '02'], onProgress });
  });

  it('run side by side, and say how far each has come', () => {
    const together = availableParallelism() > 1;
    assert.equal(
      boards.some((parts) => parts.every(({ state }) => state === 'running')),
      together,
    );
    assert.ok(boards.some(([{ done = 0, total = 0 }]) => done > 0 && done < total));
    assert.deepEqual(
      boards.at(-1)?.map(({ state }) => state),
      ['done', 'done'],
    );
    assert.deepEqual(
      first.stages.map(({ sideBySide }) => sideBySide),
      [undefined, together, together],
    );
  });

  it('are not run again while nothing has changed, and give the same report', async () => {
    const before = page();
    rmSync(join(out, 'notebooks'), { recursive: true });
    const again = await report({ only: ['01', '02'] });
    assert.deepEqual(
      again.stages.map(({ unchanged }) => unchanged),
      [true, true],
    );
    assert.deepEqual(again.keyFigures, first.keyFigures);
    assert.equal(page(), before);
  });

  it('are not even rendered again, until a page is touched or the request is another', async () => {
    const written = () => statSync(join(out, 'report', 'index.html')).mtimeMs;
    const [only, before] = [['01', '02'], written()];
    assert.deepEqual((await report({ only })).keyFigures, first.keyFigures);
    assert.equal(written(), before);
    rmSync(join(out, 'report', '01_bronze.html'));
    await report({ only });
    assert.doesNotMatch(page(), /Other cabs/);
    await report({ only, title: 'Other cabs' });
    assert.match(page(), /Other cabs/);
  });

  it('would run on other settings, with other text, or if what they saved or read has changed', async () => {
    const [chapter] = await readChapters(join(ROOT, 'notebooks'), ['01_bronze']);
    const stands = async (options: ReportOptions = {}, file = chapter) =>
      (await (await keptRunOf(file, runSettingsOf({ out, ...options })))?.recall()) !== undefined;
    assert.ok(await stands());
    for (const other of [{ where: 'fare > 9' }, { engine: 'spark' }, { memoryBytes: 2 ** 30 }] as const) {
      assert.ok(!(await stands(other)), JSON.stringify(other));
    }
    assert.ok(
      !(await stands({}, { ...chapter, notebook: { ...chapter.notebook, cells: chapter.notebook.cells.slice(1) } })),
    );
    const gold = join(out, 'data', 'gold', 'monthly_rows.parquet');
    appendFileSync(gold, ' ');
    assert.ok(!(await stands()));
    rmSync(gold);
    assert.deepEqual(await ran(), ['01_bronze']);
    assert.ok(await stands());
  });

  it("run when forced, and always from a user's folder", async () => {
    assert.deepEqual(await ran({ force: true }), ['01_bronze']);
    const [{ notebook }] = await readChapters(join(ROOT, 'notebooks'), ['01_bronze']);
    assert.deepEqual(await ran({ notebooks: notebookFolder({ '01_bronze': notebook }) }), ['01_bronze']);
  });

  it('all stop on a signal, and leave no kernel and the last report', async function () {
    if (process.platform === 'win32') this.skip();
    const [stop, before] = [new AbortController(), page()];
    let kernels: Promise<number[]> | undefined;
    const onProgress: ReportOptions['onProgress'] = (event) => {
      if (event.kind !== 'step' || !event.parts?.some(({ done }) => done === 0)) return;
      kernels ??= promisify(execFile)('ps', ['-A', '-o', 'ppid=,pid=,args='])
        .then(({ stdout }) => [...stdout.matchAll(new RegExp(`^ *${process.pid} +(\\d+).*kernel.main`, 'gm'))])
        .then((found) => found.map(([, pid]) => Number(pid)))
        .finally(() => {
          stop.abort();
        });
    };
    await assert.rejects(report({ only: ['03', '04'], signal: stop.signal, onProgress }), { name: 'AbortError' });
    assert.ok((await kernels)?.length);
    assert.deepEqual((await kernels)?.filter(isRunning), []);
    assert.equal(page(), before);
  });
});
