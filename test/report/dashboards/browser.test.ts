import assert from 'node:assert/strict';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { recordStage } from '#lib/lake/stage-times.js';
import { count, money } from '#lib/core/format.js';
import { explainModel } from '#lib/models/explain/fare-models.js';
import { fitTarget } from '#lib/models/training/fit-target.js';
import { writeDashboards } from '#lib/report/dashboards/write-dashboards.js';
import { openWorkspace } from '#lib/lake/open-workspace.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { writeSample } from '#lib/lake/write-sample.js';
import { TARGETS } from '#lib/models/targets.js';
import { launchBrowser, visit } from '../../support/browser.js';
import { scratchFolder } from '../../support/paths.js';
import { silverWorkspace } from '../../support/silver.js';

const settled = (page: Page) => page.waitForSelector('body[aria-busy="false"]');
const headlines = (page: Page) => page.locator('#headlines strong').allTextContents();
const figure = (page: Page, title: string) => page.locator('figure', { hasText: title });
const bars = (page: Page, title: string) => figure(page, title).locator('.mark-rect.role-mark path');

async function choose(page: Page, field: string, value: string): Promise<void> {
  await page.selectOption(`select[name="${field}"]`, value);
  await settled(page);
}

describe('the dashboards in Chromium', () => {
  const report = scratchFolder();
  let browser: Browser | undefined;
  let workspace: Workspace;

  before(async function () {
    browser = await launchBrowser(this);
    const data = scratchFolder();
    await writeSample({ dir: data, rows: 2400, services: ['green'] });
    workspace = await openWorkspace({ out: scratchFolder(), data });
    await explainModel(workspace);
    const { dir, fingerprint } = workspace;
    await recordStage(dir, { stage: 'ingest', seconds: 2, peakBytes: 3e8, fingerprint });
    await recordStage(dir, { stage: '01_bronze', seconds: 5, peakBytes: 2e8, fingerprint });
    await writeDashboards(workspace, report);
  });

  after(async () => {
    if (browser) await Promise.all([browser.close(), workspace.close()]);
  });

  /** Uses a page, and then checks that it logged no error, stayed on this machine, and fits a phone. */
  async function using(name: string, use: (page: Page) => Promise<void>, folder = report): Promise<void> {
    assert.ok(browser);
    const { page, problems } = await visit(browser, join(folder, 'dashboards', `${name}.html`), 360);
    await settled(page);
    await use(page);
    assert.equal(await page.evaluate('document.documentElement.scrollWidth'), 360);
    assert.deepEqual(problems, []);
    await page.close();
  }

  async function scalar(sql: string): Promise<number> {
    return Number(Object.values((await workspace.query(sql))[0])[0]);
  }

  it('narrows demand by a menu and by a click, to the numbers that SQL gives', () =>
    using('temporal-demand', async (page) => {
      assert.match(await page.locator('.notice').first().innerText(), /Synthetic data/);
      const all = count(await scalar('SELECT count(*) FROM demand'));
      assert.equal((await headlines(page))[0], all);
      await choose(page, 'month', '2023-03');
      await bars(page, 'Trips by weekday').first().click();
      await settled(page);
      const day = await page.inputValue('select[name="weekday"]');
      const chosen = `WHERE month(pickup_at) = 3 AND dayname(pickup_at) = '${day}'`;
      const expected = [
        count(await scalar(`SELECT count(*) FROM demand ${chosen}`)),
        money(await scalar(`SELECT avg(fare) FROM silver ${chosen}`)),
      ];
      assert.deepEqual((await headlines(page)).slice(0, 2), expected);
      assert.equal(await bars(page, 'Trips by weekday').count(), 7);

      await page.reload();
      await settled(page);
      assert.deepEqual((await headlines(page)).slice(0, 2), expected);
      await page.click('button');
      await settled(page);
      assert.equal((await headlines(page))[0], all);
    }));

  it('narrows data quality by reason', () =>
    using('data-quality', async (page) => {
      const { read, kept, rules } = workspace.intake;
      assert.deepEqual((await headlines(page)).slice(0, 3), [read, kept, read - kept].map(count));
      const [rule] = rules.filter(({ rows }) => rows > 0 && rows < read - kept);
      await choose(page, 'reason', rule.about);
      assert.equal((await headlines(page))[2], count(rule.rows));
    }));

  it('shows each model’s own errors, with tooltips', () =>
    using('model-performance', async (page) => {
      const { models, best } = (await fitTarget(workspace, TARGETS.fare)).evaluation;
      assert.equal((await headlines(page))[0], money(models[best].rmse));
      assert.equal(await page.locator('figure svg').count(), 4);
      await choose(page, 'model', 'The mean');
      assert.equal((await headlines(page))[0], money(models.baseline.rmse));
      assert.notEqual(money(models.baseline.rmse), money(models[best].rmse));
      await bars(page, 'RMSE by model').last().hover();
      assert.match(await page.locator('#vg-tooltip-element').innerText(), /The mean/);
    }));

  it('narrows scalability by stage', () =>
    using('scalability', async (page) => {
      assert.deepEqual(await headlines(page), ['7.0 s', '300.0 MB']);
      await choose(page, 'stage', 'Notebook 1: bronze');
      assert.deepEqual(await headlines(page), ['5.0 s', '200.0 MB']);
    }));

  it('keeps services apart and names as text, and opens with nothing to show', async () => {
    const name = '<img src=x onerror=alert(1)> "q\\';
    const trips = [
      { pickup_borough: name, fare: 10 },
      { pickup_borough: 'Queens', fare: 30, service: 'fhvhv' },
    ];
    const [few, folder] = [await silverWorkspace(trips), scratchFolder()];
    await writeDashboards(few, folder).finally(() => few.close());
    const demand = async (page: Page) => {
      assert.deepEqual((await headlines(page)).slice(2, 4), ['$10.00', '$30.00']);
      await choose(page, 'borough', name);
      await bars(page, 'Trips by pickup borough').last().hover();
      assert.equal((await headlines(page))[1], '$10.00');
      assert.equal(await page.locator('img').count(), 0);
    };
    await using('temporal-demand', demand, folder);
    const models = async (page: Page) => {
      assert.equal(await page.locator('figure').count(), 0);
      assert.match(await page.locator('.note').innerText(), /No model has been trained/);
    };
    await using('model-performance', models, folder);
  });
});
