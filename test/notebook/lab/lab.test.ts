import assert from 'node:assert/strict';
import { type ChildProcessWithoutNullStreams, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { writeSample } from '#lib/lake/write-sample.js';
import { type Notebook, readNotebook } from '#lib/report/ipynb.js';
import { copyNotebooks } from '#lib/notebook/lab/copy-notebooks.js';
import { launchBrowser, visit } from '../../support/browser.js';
import { assertRefused, CLI, taxilab, taxilabJson } from '../../support/cli.js';
import { needPython } from '../../support/needs.js';
import { IMPORTS, NOTEBOOK_NAMES, notebookFolder, notebookOf, outputTexts } from '../../support/notebooks.js';
import { scratchFolder } from '../../support/paths.js';
import { assertAnswered, QUESTION, writeEvents } from '../../support/question.js';
import { smallSample } from '../../support/small-sample.js';

describe('the copies of the notebooks', () => {
  it('are made where they are missing, and never over an edited one', async () => {
    const folder = join(scratchFolder(), 'notebooks');
    assert.deepEqual(await copyNotebooks(folder), [...NOTEBOOK_NAMES, 'tour']);
    const edited = join(folder, readdirSync(folder)[0]);
    writeFileSync(edited, 'mine');
    assert.deepEqual(await copyNotebooks(folder), []);
    assert.equal(readFileSync(edited, 'utf8'), 'mine');
  });
});

describe('taxilab kernel', () => {
  it('registers a kernel that Jupyter finds, for the user or in an environment', async function () {
    const python = needPython(this, 'jupyter_client');
    const env = { ...process.env, JUPYTER_DATA_DIR: scratchFolder() };
    assert.equal((await taxilab(['kernel'], { env })).code, 0);
    const listed = execFileSync(python, ['-m', 'jupyter', 'kernelspec', 'list'], { env, encoding: 'utf8' });
    assert.ok(listed.includes(join(env.JUPYTER_DATA_DIR, 'kernels', 'taxilab')), listed);

    const prefix = scratchFolder();
    const { folder } = await taxilabJson<{ folder: string }>(['kernel', '--prefix', prefix]);
    assert.equal(folder, join(prefix, 'share', 'jupyter', 'kernels', 'taxilab'));
  });
});

describe('taxilab lab', () => {
  it('says how to install JupyterLab where it is missing', async () => {
    const cwd = scratchFolder();
    assertRefused(await taxilab(['lab'], { cwd, env: { PATH: cwd } }), /not installed.*pip install jupyterlab/s);
    assert.deepEqual(readdirSync(cwd), []);
  });

  describe('in a browser', () => {
    const slow = `await show(md\`Fares of $3 and \${'$4'}.\`);
      const { step } = await import('../dist/lib/core/progress.js');
      for (const task = { ...trips.task }; ; await new Promise((done) => setTimeout(done, 50))) step(task, 'Fitting');`;
    const again = "const [{ rows }] = await trips.query('SELECT 7 AS rows'); console.log(rows);";
    const choices = (data: string, k: number) => `${IMPORTS}
      import * as clustering from '../dist/lib/chapters/clustering.js';
      const trips = await openTrips(${data});
      const k = ${k};`;
    const personas = `const personas = await clustering.profilePersonas(trips, { k });
      console.log(trips.services.join(), personas.length);`;
    let lab: ChildProcessWithoutNullStreams | undefined;
    let browser: Browser | undefined;
    let window: Page | undefined;
    let url: URL;
    let folder: string;

    before(async function () {
      const python = needPython(this, 'jupyterlab');
      browser = await launchBrowser(this);
      folder = notebookFolder({
        slow: notebookOf(`${IMPORTS}\nconst trips = await openTrips();`, slow, again),
        changed: notebookOf(choices('', 4), personas),
        question: notebookOf(...QUESTION),
      });
      writeEvents(folder);
      // Jupyter keeps its state out of the user's home, and lets the test reach its commands.
      const home = scratchFolder();
      writeFileSync(join(home, 'jupyter_config.json'), '{"LabApp": {"expose_app_in_browser": true}}');
      const env = { ...process.env, JUPYTER_CONFIG_DIR: home, JUPYTER_DATA_DIR: home };
      const workspace = ['--out', join(scratchFolder(), 'out'), '--data', await smallSample()];
      const flags = ['--notebooks', folder, '--python', python, '--no-browser', '--json'];
      lab = spawn(process.execPath, [CLI, 'lab', ...workspace, ...flags], { env });
      const [line] = (await once(lab.stdout, 'data')) as [Buffer];
      url = new URL((JSON.parse(line.toString()) as { url: string }).url);
    });

    after(async () => {
      await browser?.close();
      if (lab?.exitCode === null && lab.kill('SIGINT')) await once(lab, 'exit');
    });

    const command = (page: Page, id: string) => page.evaluate(`jupyterapp.commands.execute('${id}').then(() => {})`);

    /** Opens a notebook in the one window, which starts with the tour. The last notebook's kernel is ended. */
    async function open(name: string): Promise<Page> {
      assert.ok(browser);
      const page = (window ??= (await visit(browser, url.href)).page);
      const isReady = (path: string) =>
        page.waitForFunction(`window.jupyterapp?.shell.currentWidget?.context?.path === '${path}' &&
          jupyterapp.shell.currentWidget.sessionContext.kernelDisplayStatus === 'idle'`);
      page.setDefaultTimeout(90_000);
      if (name !== 'tour') {
        await page.waitForFunction('window.jupyterapp?.shell.currentWidget?.sessionContext');
        await page.evaluate(`(async (last) => {
          await last.sessionContext.shutdown();
          last.dispose();
          await jupyterapp.commands.execute('docmanager:open', { path: '${name}.ipynb' });
        })(jupyterapp.shell.currentWidget)`);
        await page.setViewportSize({ width: 1280, height: 900 });
      }
      await isReady(`${name}.ipynb`);
      await page.locator('#jupyterlab-splash').waitFor({ state: 'detached' });
      return page;
    }

    async function saved(page: Page, name: string): Promise<Notebook> {
      await page.evaluate('jupyterapp.shell.currentWidget.context.save()');
      return readNotebook(join(folder, `${name}.ipynb`));
    }

    it('listens on loopback, and wants the token', async () => {
      assert.equal(url.hostname, '127.0.0.1');
      assert.equal((await fetch(`${url.origin}/api/contents`)).status, 403);
      assert.equal((await fetch(`${url.origin}/api/contents${url.search}`)).status, 200);
    });

    it('has its news and its extension store turned off', async () => {
      const page = await (await fetch(url)).text();
      assert.match(page, /"disabledExtensions": \[[^\]]*:announcements"/);
      assert.match(page, /"can_install": false/);
    });

    it('opens the tour first, which runs with no error', async () => {
      const page = await open('tour');
      assert.equal(await page.evaluate('jupyterapp.shell.currentWidget.context.path'), 'tour.ipynb');
      await command(page, 'notebook:run-all-cells');
      for (const cell of (await saved(page, 'tour')).cells.filter(({ cell_type }) => cell_type === 'code')) {
        assert.ok(cell.execution_count && cell.outputs?.every(({ output_type }) => output_type !== 'error'));
      }
    });

    it('runs all cells of a copied notebook, with live charts and no error', async () => {
      const page = await open('02_eda');
      await command(page, 'notebook:run-all-cells');
      const outputs = (await saved(page, '02_eda')).cells.flatMap((cell) => cell.outputs ?? []);
      assert.deepEqual(
        outputs.filter(({ output_type }) => output_type !== 'display_data'),
        [],
      );
      const charts = outputs.filter((output) => 'data' in output && 'image/png' in output.data).length;
      assert.ok(charts > 2);
      await page.setViewportSize({ width: 1280, height: 16000 });
      await page.waitForFunction(`document.querySelectorAll('.vega-embed canvas').length === ${charts}`);
    });

    it("answers a question of one's own, with live charts", async () => {
      const page = await open('question');
      await command(page, 'notebook:run-all-cells');
      assertAnswered(await saved(page, 'question'));
      await page.setViewportSize({ width: 1280, height: 6000 });
      await page.waitForFunction("document.querySelectorAll('.vega-embed canvas').length === 3");
    });

    it('shows progress, stops on an interrupt, stores no progress, and goes on afterwards', async () => {
      const page = await open('slow');
      const running = command(page, 'notebook:run-all-cells').catch(() => undefined);
      await page.locator('.jp-OutputArea').getByText('Fitting…').waitFor();
      await page.locator('.jp-OutputArea').getByText('Fares of $3 and $4.').waitFor();
      await command(page, 'notebook:interrupt-kernel');
      await running;
      await page.locator('.jp-Cell').nth(2).click();
      await command(page, 'notebook:run-cell');
      const [, stopped, last] = (await saved(page, 'slow')).cells.map(outputTexts);
      assert.deepEqual(stopped, ['Fares of <span>\\$</span>3 and <span>\\$</span>4.', 'The cell was stopped.']);
      assert.deepEqual(last, ['7\n']);
      assert.equal(await page.locator('mjx-container').count(), 0);
    });

    it('takes another data path and another k from a cell that is edited and run again', async () => {
      await writeSample({ dir: join(folder, '..', 'other'), rows: 600 });
      const page = await open('changed');
      const runAll = async () => {
        await command(page, 'notebook:run-all-cells');
        return outputTexts((await saved(page, 'changed')).cells[1]);
      };
      assert.deepEqual(await runAll(), ['green 4\n']);
      const edited = JSON.stringify(choices("{ data: '../other' }", 3));
      await page.evaluate(`jupyterapp.shell.currentWidget.model.cells.get(0).sharedModel.setSource(${edited})`);
      assert.deepEqual(await runAll(), ['yellow 3\n']);
    });

    it('ends on Ctrl-C, and JupyterLab with it', async () => {
      assert.ok(lab?.kill('SIGINT'));
      assert.deepEqual(await once(lab as ChildProcessWithoutNullStreams, 'exit'), [0, null]);
      await assert.rejects(fetch(url));
    });
  });
});
