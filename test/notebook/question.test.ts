import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { ingest } from '#lib/lake/ingest.js';
import { NotebookRun } from '#lib/notebook/runner/notebook-run.js';
import { kernelEnvironment } from '#lib/notebook/settings.js';
import { type Notebook, readNotebook } from '#lib/report/ipynb.js';
import { roleOf } from '#lib/report/roles.js';
import { notebookFolder, notebookOf } from '../support/notebooks.js';
import { ROOT } from '../support/paths.js';
import { assertAnswered, assertPrinted, QUESTION, writeEvents } from '../support/question.js';
import { smallSample } from '../support/small-sample.js';

describe("a question of one's own", () => {
  let folder: string;

  before(async () => {
    folder = notebookFolder({});
    writeEvents(folder);
    await ingest({ out: join(folder, 'out'), data: await smallSample() });
  });

  const run = (notebook: Notebook, runIn: string) =>
    new NotebookRun(
      { name: 'mine', folder: runIn, notebook },
      kernelEnvironment({ out: join(folder, 'out') }),
    ).execute();

  it('is answered headless', async () => {
    const { notebook, figures } = await run(notebookOf(...QUESTION), folder);
    assertAnswered(notebook);
    assert.ok(Number(figures.rmse) > 0 && Number(figures.dearest) > 3, JSON.stringify(figures));
  });

  it('is answered by the same code as a script', async () => {
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(ROOT, join(folder, 'node_modules', 'taxilab'), 'junction');
    writeFileSync(join(folder, 'mine.mjs'), QUESTION.join('\n'));
    assertPrinted((await promisify(execFile)(process.execPath, ['mine.mjs'], { cwd: folder })).stdout);
  });

  it('is what the tour asks, which runs alone in a folder with nothing left out', async () => {
    const { notebook } = await run(await readNotebook(join(ROOT, 'notebooks', 'tour.ipynb')), notebookFolder({}));
    const outputs = notebook.cells.flatMap((cell) => cell.outputs ?? []);
    const roles = outputs.map((output) => 'data' in output && roleOf(output)?.role);
    assert.ok(roles.includes('data') && !roles.includes('lacking'), roles.join());
  });
});
