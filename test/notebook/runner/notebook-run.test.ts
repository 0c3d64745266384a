import assert from 'node:assert/strict';
import { InputError } from '#lib/core/errors.js';
import type { TaskOptions } from '#lib/core/progress.js';
import { VEGA } from '#lib/notebook/bundles.js';
import { type Bundle, textOf } from '#lib/report/ipynb.js';
import { type ExecutedNotebook, NotebookRun } from '#lib/notebook/runner/notebook-run.js';
import { CHART, IMPORTS, isRunning, notebookFolder, notebookOf, outputTexts, prose } from '../../support/notebooks.js';

const HOST = "import { host } from '../dist/lib/notebook/host.js';";
const ERRORS = "import { InputError, LacksData } from '../dist/lib/core/errors.js';";

function run(cells: string[], task: TaskOptions = {}): Promise<ExecutedNotebook> {
  const notebook = notebookOf(prose('# A test'), ...cells);
  return new NotebookRun({ name: '01_test', folder: notebookFolder({}), notebook }).execute(task);
}

describe('a headless run', () => {
  describe('of a sound notebook, in a folder with no library beside it', () => {
    const cells = {
      imports: `${IMPORTS}\n${ERRORS}\n${HOST}\nconst k = 4;`,
      chart: `await show(${CHART});`,
      table: "await show(table([1], { 'A|B': String }), undefined, md`Costs ${'$3 <b>'}`);",
      forgotten: `show(${CHART}); show(md\`second\`);`,
      lacking:
        "const none = await optional(Promise.reject(new LacksData('No tips.', 'Add some.'))); console.log(none);",
      shorthand: 'await keyFigures({ k, unknown: undefined }); console.log({ k });',
      burst: 'for (let line = 0; line < 3000; line++) console.log(line);',
      update: "import { newDisplay } from 'tslab'; const line = newDisplay(); line.text('old'); line.text('new');",
      progress: "host().task.onProgress?.({ kind: 'step', message: 'Fitting' }); console.log(process.pid);",
    };
    const steps: string[] = [];
    let result: ExecutedNotebook;
    const cellOf = (name: keyof typeof cells) => result.notebook.cells[Object.keys(cells).indexOf(name) + 1];

    before(async () => {
      result = await run(Object.values(cells), { onProgress: ({ message }) => steps.push(message) });
    });

    it('stores a chart as Vega 5, SVG, PNG and alt text', () => {
      const { data } = cellOf('chart').outputs?.[0] as Bundle;
      assert.match((data[VEGA] as { $schema: string }).$schema, /vega\/v5\.json$/);
      assert.match(textOf(data['image/svg+xml']), /^<svg.*Fares/s);
      assert.equal(Buffer.from(textOf(data['image/png']), 'base64').toString('latin1', 1, 4), 'PNG');
      assert.equal(data['text/plain'], 'Two fares rise.');
    });

    it('stores tables and text as Markdown', () => {
      assert.deepEqual(outputTexts(cellOf('table')), ['| A\\|B |\n| ---: |\n| 1 |', 'Costs \\$3 &#60;b&#62;']);
    });

    it('keeps outputs in their cell and order when `await` is forgotten', () => {
      assert.deepEqual(outputTexts(cellOf('forgotten')), ['Two fares rise.', 'second']);
    });

    it('says in a line what the data lacks, and goes on', () => {
      assert.deepEqual(outputTexts(cellOf('lacking')), ['*Left out.* No tips. Add some.', 'undefined\n']);
    });

    it("binds an earlier cell's name in a shorthand, and records key figures unseen", () => {
      assert.deepEqual(outputTexts(cellOf('shorthand')), ['{ k: 4 }\n']);
      assert.deepEqual(result.figures, { k: 4, unknown: null });
    });

    it('loses nothing of a burst of outputs', () => {
      assert.deepEqual(outputTexts(cellOf('burst')), [Array.from({ length: 3000 }, (_, at) => `${at}\n`).join('')]);
    });

    it("follows tslab's own displays as they are updated", () => {
      assert.deepEqual(outputTexts(cellOf('update')), ['new']);
    });

    it('passes progress on without storing it, and leaves no kernel', () => {
      assert.deepEqual(steps, ['Running 01_test', '01_test: Fitting']);
      const [pid, ...others] = outputTexts(cellOf('progress'));
      assert.deepEqual(others, []);
      assert.equal(isRunning(Number(pid)), false);
    });
  });

  const faults: [what: string, cells: string[], message: RegExp][] = [
    ['a throw', ['1', "throw new RangeError('too far');"], /01_test\.ipynb, cell 3 \(throw new .*RangeError: too far/s],
    ['a type error', ["const miles: number = 'two';"], /cell 2 .*1:7 - Type 'string' is not assignable/s],
    ['a rejection that nobody awaits', ["void Promise.reject(new Error('lost'));", '2'], /cell 2 .*lost/s],
    [
      "an earlier cell's timer",
      [
        "void setTimeout(() => { throw new Error('late'); }, 20);",
        'await new Promise((done) => setTimeout(done, 200));',
      ],
      /late/,
    ],
    ['a kernel that dies', ['process.exit(7);'], /The kernel died in 01_test\.ipynb, cell 2 .*exit code 7/],
  ];
  for (const [what, cells, message] of faults) {
    it(`fails on ${what}, naming the place and the cause`, async () => {
      await assert.rejects(run(cells), (error: Error) => !(error instanceof InputError) && message.test(error.message));
    });
  }

  it('passes an InputError on as one', async () => {
    await assert.rejects(run([ERRORS, "throw new InputError('No such file.', 'Check the path.');"]), {
      name: 'InputError',
      problem: /^In 01_test\.ipynb, cell 3 .*: No such file\.$/,
      remedy: 'Check the path.',
    });
  });

  it('stops on a signal, even in a loop that never yields, and leaves no kernel', async () => {
    const stop = new AbortController();
    let pid = 0;
    const busy = "host().task.onProgress?.({ kind: 'warning', message: `${process.pid}` }); await 0; for (;;);";
    const onProgress: TaskOptions['onProgress'] = ({ kind, message }) => {
      if (kind !== 'warning') return;
      pid = Number(message);
      stop.abort();
    };
    await assert.rejects(run([HOST, busy], { signal: stop.signal, onProgress }), { name: 'AbortError' });
    assert.ok(pid > 0 && !isRunning(pid));
  });
});
