import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ProgressEvent } from '#lib/core/progress.js';
import { ThreadTeam } from '#lib/ml/kernels/thread-team.js';
import { binDataset, type BinnedDataset } from '#lib/ml/trees/binning.js';
import { fitBoosted } from '#lib/ml/trees/fit.js';
import { ROOT } from '../../support/paths.js';
import { mixedRows } from '../../support/trees.js';

describe('the pool of workers', () => {
  const { data, target } = mixedRows(2000);
  let binned: BinnedDataset;
  before(async () => (binned = await binDataset(data)));

  it('reports progress', async () => {
    const events: ProgressEvent[] = [];
    await fitBoosted(binned, target, { trees: 2, onProgress: (event) => events.push(event) });
    const expected = [0, 1].map((done) => ({ kind: 'step', message: 'Boosting trees', done, total: 2 }));
    assert.deepEqual(events, expected);
  });

  it('stops a job that would never end, with the signal’s reason, and goes on to the next', async () => {
    const controller = new AbortController();
    const reason = new Error('Stopped');
    // The timer can fire only if the main thread is free.
    const onProgress = () =>
      setTimeout(() => {
        controller.abort(reason);
      });
    await assert.rejects(fitBoosted(binned, target, { trees: 1e9, signal: controller.signal, onProgress }), reason);
    await assert.rejects(fitBoosted(binned, target, { signal: controller.signal }), reason);
    assert.equal((await fitBoosted(binned, target)).model.trees.length, 20);
  });

  it('keeps jobs apart, whether they run at once or in turn', async () => {
    const fits = [3, 6, 3].map((maxDepth) => () => fitBoosted(binned, target, { maxDepth }));
    const together = await Promise.all(fits.map((fit) => fit()));
    for (const [at, fit] of fits.entries()) assert.deepEqual(await fit(), together[at]);
  });

  it('holds a process open until a job is done, and no longer', () => {
    const script = `
      import { binDataset } from '#lib/ml/trees/binning.js';
      const data = { rows: 1e5, features: [{ name: 'x', kind: 'numeric' }], columns: [new Float32Array(1e5)] };
      for (const turn of [1, 2]) await binDataset(data, { threads: 3 });
      console.log('done');
      globalThis.setTimeout(() => console.log('still running'), 1900).unref();`;
    const output = execFileSync(process.execPath, ['--input-type=module', '-e', script], {
      cwd: ROOT,
      encoding: 'utf8',
    });
    assert.equal(output.trim(), 'done');
  });
});

describe('a team', () => {
  const kernels = new WebAssembly.Module(readFileSync(join(ROOT, 'dist', 'lib', 'ml', 'trees', 'kernels.wasm')));
  const newTeam = () => new ThreadTeam({ kernels, threads: 1 }, () => undefined);

  it('works above 2 GiB, and refuses to pass 4', () => {
    const team = newTeam();
    // Pages that are never touched take no memory.
    team.allocate(3 * 2 ** 30);
    const [values, table, bins] = [team.copy(Float32Array.of(1, 0)), team.copy(Uint16Array.of(5, 9)), team.allocate(2)];
    team.run('binCategories', 2, 1, 2, values, bins, 1, table, 2);
    assert.deepEqual([...team.view(Uint8Array, bins, 2)], [9, 5]);
    assert.throws(() => team.allocate(2 ** 30), /InputError: These rows need more than the 4 GiB/);
  });

  it('hands out zeroed memory after a reset', () => {
    const team = newTeam();
    const pointer = team.copy(Uint8Array.of(1, 2));
    team.reset();
    assert.equal(team.allocate(2), pointer);
    assert.deepEqual([...team.view(Uint8Array, pointer, 2)], [0, 0]);
  });
});
