import assert from 'node:assert/strict';
import { compareBackEnds } from '#lib/chapters/scaling/questions/back-ends.js';
import { plannedRuns, threadCounts, withRatios } from '#lib/chapters/scaling/questions/curves.js';
import { measureScaling } from '#lib/chapters/scaling/questions/measure-scaling.js';
import { recordStage, stageCosts } from '#lib/lake/stage-times.js';
import { leastSeconds } from '#lib/chapters/scaling/questions/timing.js';
import { InputError } from '#lib/core/errors.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { assertClose } from '../../support/assert.js';
import { scratchFolder } from '../../support/paths.js';
import { silverWorkspace } from '../../support/silver.js';

describe('leastSeconds', () => {
  /** Runs work that takes each of these times in turn, on a clock of its own. */
  async function timed(times: number[], allowance: number) {
    let [clock, runs] = [0, 0];
    const work = () => Promise.resolve((clock += times[runs++]));
    return { least: await leastSeconds(work, allowance, () => clock), runs };
  }

  it('repeats while another run fits, and keeps the least', async () => {
    assert.deepEqual(await timed([3, 2, 4, 1], 10), { least: 2, runs: 3 });
  });

  it('runs once with no time to spare, and five times at most', async () => {
    assert.deepEqual(await timed([3, 1], 0), { least: 3, runs: 1 });
    assert.deepEqual(await timed([1, 1, 1, 1, 1, 0], 100), { least: 1, runs: 5 });
  });
});

describe('scaling curves', () => {
  it('doubles the threads up to all of them', () => {
    assert.deepEqual([1, 2, 6, 8].map(threadCounts), [[1], [1, 2], [1, 2, 4, 6], [1, 2, 4, 8]]);
  });

  it('gives a speed-up for strong scaling and an efficiency for weak', () => {
    // A second of serial work, and a second for each 100 rows on one thread.
    const runs = plannedRuns({ name: 'Work', rows: 800 }, 4, false);
    const timings = withRatios(runs.map((run) => ({ ...run, seconds: 1 + run.rows / 100 / run.threads })));
    const curve = (name: string) =>
      timings.filter(({ experiment }) => experiment === name).map(({ rows, ratio }) => [rows, ratio]);
    assert.deepEqual(curve('strong').flat(), [800, 1, 800, 9 / 5, 800, 9 / 3]);
    assert.deepEqual(curve('weak').flat(), [200, 1, 400, 1, 800, 1]);
    assert.deepEqual(curve('rows').at(-1), [800, 1.25 / 3]);
  });
});

describe('recordStage', () => {
  it('keeps each stage’s first run, and starts afresh on other trips', async () => {
    const dir = scratchFolder();
    await Promise.all([
      recordStage(dir, { stage: 'ingest', seconds: 4, peakBytes: 3e8, fingerprint: 'a' }),
      recordStage(dir, { stage: '07_tips', seconds: 9, peakBytes: null, fingerprint: 'a' }),
      recordStage(dir, { stage: '07_tips', seconds: 1, peakBytes: 1, fingerprint: 'a' }),
    ]);
    assert.deepEqual(await stageCosts({ dir, fingerprint: 'a' }), [
      { stage: 'Ingest', seconds: 4, peak_mb: 300 },
      { stage: 'Notebook 7: tips', seconds: 9, peak_mb: null },
    ]);
    assert.deepEqual(await stageCosts({ dir, fingerprint: 'b' }), []);
    await recordStage(dir, { stage: 'ingest', seconds: 5, peakBytes: null, fingerprint: 'b' });
    assert.deepEqual(await stageCosts({ dir, fingerprint: 'b' }), [{ stage: 'Ingest', seconds: 5, peak_mb: null }]);
  });
});

describe('timing this machine', () => {
  const quick = { rows: 10_000, seconds: 0 };
  let workspace: Workspace;
  before(async () => (workspace = await silverWorkspace([{}], { threads: 2 })));
  after(() => workspace.close());

  it('gives every back end the same work', async () => {
    const times = await compareBackEnds(workspace, quick);
    assert.ok(times.some(({ backEnd }) => backEnd === 'TensorFlow.js, wasm'));
    for (const { backEnd, iterations, inertia } of times) {
      assert.equal(iterations, 10, backEnd);
      // TensorFlow.js sums in float32.
      assertClose(inertia / times[0].inertia, 1, 1e-4, backEnd);
    }
  });

  it('refuses a size that it can’t time', async () => {
    await assert.rejects(measureScaling(workspace, { rows: 5 }), InputError);
    await assert.rejects(compareBackEnds(workspace, { seconds: NaN }), InputError);
  });
});
