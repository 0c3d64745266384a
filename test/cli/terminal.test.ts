import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT } from '../support/paths.js';

/** What the terminal's module writes of two chapters that run side by side. */
function written(isTTY: boolean): string {
  const script = `
    import { terminalTask } from '${pathToFileURL(join(ROOT, 'dist', 'cli', 'terminal.js')).href}';
    import { Board } from '#lib/notebook/runner/board.js';
    Object.assign(process.stderr, { isTTY: ${isTTY}, columns: 40, rows: 24 });
    const board = new Board(['01_a', '02_bb'], terminalTask());
    for (const done of [0, 1]) {
      board.update('01_a', { state: 'running', done, total: 4, message: '01_a: Fitting a model with a long name' });
      board.update('01_a', { done });
      board.update('02_bb', { state: 'running', done, total: 2 });
    }
    board.update('02_bb', { state: 'done', seconds: 1.26, message: '02_bb is done' });`;
  return spawnSync(process.execPath, ['--input-type=module', '-e', script], { cwd: ROOT, encoding: 'utf8' }).stderr;
}

describe('the progress of chapters', () => {
  it('is a line for each on a terminal, drawn over the last if it differs, and never wrapped', () => {
    const frames = written(true).split('\r\x1b[1A');
    assert.equal(frames.length, 5);
    assert.equal(frames[4], '01_a   cell 2 of 4: Fitting a model wit\x1b[K\n02_bb  done in 1.3 s\x1b[K\x1b[J');
  });

  it('is plain lines in a pipe, each once', () => {
    assert.equal(written(false), '01_a: Fitting a model with a long name…\nRunning 02_bb…\n02_bb is done.\n');
  });
});
