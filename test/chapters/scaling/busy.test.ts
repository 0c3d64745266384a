import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import * as chapter from '#lib/chapters/scaling.js';
import { scalabilityContents } from '#lib/chapters/scaling/dashboard/sheets.js';
import { SCALABILITY } from '#lib/chapters/scaling/dashboard/view.js';
import { plannedRuns, withRatios } from '#lib/chapters/scaling/questions/curves.js';
import { thisMachine } from '#lib/chapters/scaling/questions/machine.js';
import { fitsWereBusy } from '#lib/chapters/scaling/questions/training.js';
import { LacksData } from '#lib/core/errors.js';
import { isBusy, isCrowded } from '#lib/core/machine-load.js';
import { recordStage, stageCosts } from '#lib/lake/stage-times.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { watchStage } from '#lib/notebook/runner/stage-load.js';
import { stepsFrom } from '#lib/trips/trips.js';
import { drawnText, subtitleOf } from '../../support/charts.js';
import { silverWorkspace } from '../../support/silver.js';

function scaling(threads: number, busy: boolean) {
  const runs = plannedRuns({ name: 'SQL summary', rows: 800 }, threads, true);
  const timings = withRatios(runs.map((run) => ({ ...run, seconds: run.rows / run.threads })));
  return { machine: thisMachine(), threads, timings: timings.map((timing) => ({ ...timing, busy })) };
}

describe('a busy machine', () => {
  let workspace: Workspace;
  before(async () => (workspace = await silverWorkspace([{}, { fare: 20 }], { threads: 2 })));
  after(() => workspace.close());

  const record = (stage: string, seconds: number, busy: boolean) =>
    recordStage(workspace.dir, { stage, seconds, peakBytes: 3e8, fingerprint: workspace.fingerprint }, () => busy);

  it('is noticed when other programs want every core', async () => {
    const spin = 'console.log(); const end = Date.now() + 30000; while (Date.now() < end);';
    const others = Array.from({ length: 2 * availableParallelism() }, () => spawn(process.execPath, ['-e', spin]));
    try {
      await Promise.all(others.map(({ stdout }) => once(stdout, 'data')));
      const endStage = watchStage({});
      assert.ok(isBusy(Infinity));
      assert.ok(endStage(true)());
    } finally {
      for (const other of others) other.kill();
    }
  });

  it('is not one whose cores we use ourselves, or don’t ask for', () => {
    const cores = availableParallelism();
    assert.ok(!isCrowded({ own: cores, free: cores }, 2 * cores));
    assert.ok(!isCrowded({ own: 1, free: 1 }, 1));
    assert.ok(isCrowded({ own: cores / 2, free: cores / 2 }, cores));
  });

  it('gives curves with a warning, and no conclusion', async () => {
    const [quiet, busy] = [scaling(2, false), scaling(2, true)];
    assert.match(chapter.curvesAnswer(quiet).text, /factor of 2\.00/);
    for (const note of [chapter.curvesAnswer, chapter.weakNote, chapter.rowsNote, chapter.partitionsNote]) {
      assert.match(note(busy).text, /^\D*was busy\D*$/);
    }
    assert.equal(chapter.threadsAnswer(busy), undefined);
    assert.match(subtitleOf(chapter.curvesChart(busy)), /was busy/);
    assert.doesNotMatch(subtitleOf(chapter.curvesChart(quiet)), /busy/);
    assert.equal(chapter.curvesChart(quiet).source, '');
    assert.ok((await drawnText(chapter.curvesChart(quiet))).includes('Weak scaling'));
    assert.ok(!(await drawnText(chapter.curvesChart(scaling(1, false)))).includes('Weak scaling'));
  });

  it('has its curves shown on the dashboard with no headline, and then measured again', async () => {
    const store = (rows: number, seconds: number, busy: boolean) =>
      workspace.cached('scaling', { machine: thisMachine(), threads: 2, rows, seconds }, () =>
        Promise.resolve(scaling(2, busy)),
      );
    await store(2_000_000, 8, true);
    const { notes, sheets } = await scalabilityContents(workspace);
    assert.match(notes[0], /was busy/);
    assert.deepEqual(SCALABILITY.headlines(sheets), []);

    const [quiet, busy] = [await store(10_001, 0, false), await store(10_000, 0, true)];
    assert.deepEqual(await chapter.measureScaling(workspace, { rows: 10_001, seconds: 0 }), quiet);
    const again = await chapter.measureScaling(workspace, { rows: 10_000, seconds: 0 });
    assert.equal(again.timings.length, 3 * (2 + 2 + 4) + 4);
    assert.ok(again.timings.every(({ seconds, ratio }) => seconds > 0 && ratio > 0));
    assert.notDeepEqual(again, busy);
  });

  it('has its stages marked, until they do their work again', async () => {
    assert.equal(await fitsWereBusy(workspace), undefined);
    await record('ingest', 4, false);
    await record('04_regression', 90, true);
    await record('04_regression', 1, false);
    const spoilt = chapter.stageAnswer(await stageCosts(workspace), 2).text;
    assert.match(spoilt, /busy\*\* during some of these stages.* 300\.0 MB/);
    assert.doesNotMatch(spoilt, /slowest|took/);
    assert.equal(await fitsWereBusy(workspace), true);

    rmSync(join(workspace.dir, '.taxilab', 'cache'), { recursive: true });
    await record('04_regression', 12, false);
    assert.match(chapter.stageAnswer(await stageCosts(workspace), 2).text, /^On 2 trips.* 75% of the time/);
    assert.equal(await fitsWereBusy(workspace), false);
    await assert.rejects(chapter.timedStages(stepsFrom(workspace).where('fare > 10')), LacksData);
  });
});
