import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import type { Browser, Page } from 'playwright-core';
import { loadModels, openWorkspace, predictTrip, trainModels, writeSample, type Workspace } from 'taxilab';
import { InputError, quoteTrip, readQuoteModels, type SavedModels, type TripPrediction } from 'taxilab/quote';
import ts from 'typescript';
import { money } from '#lib/core/format.js';
import { seededRandom } from '#lib/core/random.js';
import { predictRow } from '#lib/ml/trees/predict-row.js';
import { packQuote } from '#lib/models/quote/quote-models.js';
import { summaryPage } from '#lib/report/embedded/summary-page.js';
import { packJson, unpackJson } from '#lib/report/planner/packed-json.js';
import { PLANNER } from '#lib/report/planner/page.js';
import { writePlanner } from '#lib/report/planner/write-planner.js';
import { summaryMarkdown } from '#lib/report/quarto/summary.js';
import { stepsFrom } from '#lib/trips/trips.js';
import { HOSTILE, sampleBook } from '../../support/book.js';
import { launchBrowser, visit } from '../../support/browser.js';
import { assertRefused, taxilab, taxilabJson } from '../../support/cli.js';
import { ROOT, scratchFolder } from '../../support/paths.js';

const settled = (page: Page) => page.waitForSelector('body[aria-busy="false"]');

/** Follows a link within the page, and gives the two figures and the bill's amounts that it then shows. */
function shownFor(page: Page, choice: Record<string, string>) {
  return page.evaluate<{ figures: string[]; answer: string; bill: string[] }>(`(async () => {
    const changed = new Promise((resolve) => addEventListener('hashchange', resolve, { once: true }));
    location.hash = ${JSON.stringify(new URLSearchParams(choice).toString())};
    await changed;
    while (document.body.ariaBusy === 'true') await new Promise((resolve) => setTimeout(resolve));
    const texts = (selector) => [...document.querySelectorAll(selector)].map((each) => each.textContent.replace(/\\s/g, ' '));
    return { figures: texts('#answer strong'), answer: texts('#answer')[0], bill: texts('#bill td') };
  })()`);
}

/** The minutes in `1 h 10 min`, or since midnight in `8:30 pm`. */
function minutesIn(text: string): number {
  const number = (pattern: RegExp) => Number(pattern.exec(text)?.[1] ?? 0);
  if (!/[ap]m$/.test(text)) return 60 * number(/(\d+) h/) + number(/(\d+) min/);
  return 60 * ((number(/^(\d+)/) % 12) + (text.endsWith('pm') ? 12 : 0)) + number(/:(\d+)/);
}

describe('quotes outside the command line', () => {
  const [report, out] = [scratchFolder(), scratchFolder()];
  const trip = { pickup: 'JFK', dropoff: 'MoMA', at: '2023-06-15 8:30am' };
  const fileOf = (id: string) => join(out, 'models', `${id}.json`);
  const jsonOf = (id: string): unknown => JSON.parse(readFileSync(fileOf(id), 'utf8'));
  let workspace: Workspace;
  let saved: SavedModels;

  before(async () => {
    const data = scratchFolder();
    await writeSample({ dir: data, rows: 6000, services: ['yellow', 'fhvhv'] });
    const lookup = join(data, 'taxi_zone_lookup.csv');
    const named = `74,Manhattan,"${HOSTILE.replaceAll('"', '""')}",`;
    writeFileSync(
      lookup,
      readFileSync(lookup, 'utf8').replace(/^74,.*/m, () => named),
    );
    workspace = await openWorkspace({ out, data });
    assert.equal(await writePlanner(workspace, report), undefined);
    assert.ok(!existsSync(join(report, PLANNER.href)));
    await trainModels(workspace, { preTrip: true });
    await writePlanner(workspace, report);
    saved = await loadModels({ out, preTrip: true });
  });

  after(() => workspace.close());

  describe('taxilab/quote', () => {
    it('bundles for a browser with no shim, and gives the quote of predictTrip', async () => {
      const contents = `import { quoteTrip, readQuoteModels } from 'taxilab/quote';
        const models = readQuoteModels(...texts.map((text) => JSON.parse(text)));
        globalThis.answer = quoteTrip(models, ${JSON.stringify(trip)}, { explain: true }).then(JSON.stringify);`;
      const stdin = { contents, resolveDir: ROOT };
      const { outputFiles } = await build({
        stdin,
        bundle: true,
        platform: 'browser',
        write: false,
        logLevel: 'error',
      });
      const texts = ['fare-pre-trip', 'duration'].map((id) => readFileSync(fileOf(id), 'utf8'));
      const answer = runInNewContext(`${outputFiles[0].text}; answer`, { texts }) as Promise<string>;
      assert.equal(await answer, JSON.stringify(await predictTrip(saved, trip, { explain: true })));
    });

    it("has types that need none of Node's", () => {
      const options = { module: ts.ModuleKind.NodeNext, lib: ['lib.es2023.d.ts', 'lib.dom.d.ts'], types: [] };
      const program = ts.createProgram([join(ROOT, 'dist/lib/models/quote/index.d.ts')], options);
      const files = program.getSourceFiles().filter((file) => !program.isSourceFileDefaultLibrary(file));
      const faults = files.flatMap((file) => program.getSemanticDiagnostics(file));
      assert.deepEqual(
        faults.map(({ file, messageText }) => [file?.fileName, messageText]),
        [],
      );
      assert.deepEqual(
        files.map(({ fileName }) => fileName).filter((name) => name.includes('node_modules')),
        [],
      );
    });

    it('refuses what is no model, and what is no trip', async () => {
      for (const json of [undefined, 'text', {}, jsonOf('duration')])
        assert.throws(() => readQuoteModels(json), InputError);
      const models = readQuoteModels(jsonOf('fare-pre-trip'));
      await assert.rejects(quoteTrip(jsonOf('fare-pre-trip') as SavedModels, trip), /readQuoteModels/);
      await assert.rejects(quoteTrip(models, { ...trip, pickupp: 1 } as typeof trip), /Did you mean pickup\?/);
      await assert.rejects(quoteTrip(models, { ...trip, at: 'soon' }), /not a time/);
      await assert.rejects(quoteTrip(models, { pickup: 1 } as unknown as typeof trip), /both zones/);
    });

    it('understands places as the command line does', async () => {
      const models = readQuoteModels(jsonOf('fare-pre-trip'), jsonOf('duration'));
      const quote = await quoteTrip(models, { ...trip, pickup: '-73.98, 40.76' });
      assert.match(
        quote.understood?.join() ?? '',
        /^40.76, -73.98 is in .+,Museum of Modern Art is in Midtown Square$/,
      );
      const flags = ['predict', '--out', out, '--dropoff', trip.dropoff, '--at', trip.at, '--pickup'];
      assert.deepEqual(await taxilabJson([...flags, '-73.98, 40.76']), quote);
      assertRefused(await taxilab([...flags, 'Manhattan Zoo']), /Did you mean .*Bronx Zoo/);
    });
  });

  describe('the packed models', () => {
    it('keep every route, and what every tree predicts', () => {
      const packed = packQuote(saved);
      const { gbt } = (jsonOf('duration') as SavedModels['models'][0]).predictors;
      const back = unpackJson(packJson({ packed, gbt })) as { packed: typeof packed; gbt: typeof gbt };
      assert.deepEqual([back.packed.routes, back.packed.charges], [packed.routes, packed.charges]);
      assert.ok(gbt.kind === 'trees' && back.gbt.kind === 'trees');
      const random = seededRandom(3);
      for (let round = 0; round < 300; round++) {
        const row: number[] = gbt.trees.features.map(() => (random() < 0.1 ? NaN : Math.floor(300 ** random())));
        assert.equal(predictRow(back.gbt.trees, row), predictRow(gbt.trees, row), row.join());
      }
    });
  });

  describe('the report', () => {
    it('links to the planner in both renderers, if there is one', async () => {
      const book = await sampleBook();
      const pagesOf = (some: typeof book) => [summaryPage(some).text, summaryMarkdown(some, 'summary')];
      for (const page of pagesOf(book)) assert.doesNotMatch(page, /planner/i);
      for (const page of pagesOf({ ...book, planner: PLANNER })) assert.match(page, /["(]planner\.html/);
    });

    it("plans a selection's trips with that selection's model alone", async () => {
      const [yellow, folder] = [await stepsFrom(workspace).where("service = 'yellow'").resolve(), scratchFolder()];
      assert.equal(await writePlanner(yellow, folder), undefined);
      await trainModels(yellow, { preTrip: true, maxRows: 300 });
      await writePlanner(yellow, folder);
      const page = readFileSync(join(folder, PLANNER.href), 'utf8');
      assert.match(page, /Selection:<\/b> only trips where service/);
      assert.doesNotMatch(page, /<option value="fhvhv"/);
    });
  });

  describe('the trip planner in Chromium', () => {
    let browser: Browser | undefined;

    before(async function () {
      browser = await launchBrowser(this);
    });

    after(() => browser?.close());

    /** Uses the page at a phone's width, and then checks that it fits, logged no error and asked for nothing else. */
    async function using(use: (page: Page) => Promise<void>, folder = report): Promise<void> {
      assert.ok(browser);
      const { page, problems } = await visit(browser, join(folder, PLANNER.href), 390);
      await settled(page);
      await use(page);
      assert.doesNotMatch(await page.innerText('body'), /NaN|undefined|null|Invalid Date/);
      assert.equal(await page.evaluate('document.documentElement.scrollWidth'), 390);
      assert.equal(await page.evaluate("performance.getEntriesByType('resource').length"), 0);
      assert.deepEqual(problems, []);
      await page.close();
    }

    it("gives the command line's numbers on 100 trips, and weighs under 3 MB", () =>
      using(async (page) => {
        const random = seededRandom(16);
        const whole = (count: number) => Math.floor(random() * count);
        for (let round = 0; round < 100; round++) {
          const [from, to] = [round % 10 === 3 ? 132 : 1 + whole(263), 1 + whole(263)].map(String);
          const when = new Date(Date.UTC(2023, 0, 1 + whole(850), 0, whole(1440))).toISOString().slice(0, 16);
          const [arrives, service] = [round % 4 === 0, round % 3 === 0 ? 'fhvhv' : 'yellow'] as const;
          const flags = [
            '--pickup',
            from,
            '--dropoff',
            to,
            arrives ? '--arrive-by' : '--at',
            when,
            '--service',
            service,
          ];
          // The command prints what `predictTrip` gives, and takes too long to start a hundred times.
          const quote = await (round < 2
            ? taxilabJson<TripPrediction>(['predict', '--out', out, ...flags])
            : predictTrip(saved, { pickup: from, dropoff: to, [arrives ? 'arriveBy' : 'at']: when, service }));
          const { bill, leaveAt, minutesToAllow, warnings } = quote;
          assert.ok(bill && minutesToAllow);
          const shown = await shownFor(page, { from, to, [arrives ? 'by' : 'at']: when, service });
          const minutes = leaveAt ? (Date.parse(`${leaveAt}Z`) / 60_000) % 1440 : Math.ceil(minutesToAllow);
          assert.deepEqual(
            [shown.figures[0], minutesIn(shown.figures[1])],
            [money(bill.total), minutes],
            flags.join(' '),
          );
          assert.deepEqual(
            shown.bill,
            [...Object.values(bill.items), bill.total].map((amount) => money(amount)),
          );
          if (bill.low !== bill.high) assert.ok(shown.answer.includes(`${money(bill.low)} to ${money(bill.high)}`));
          for (const warning of warnings.filter((each) => !each.includes('synthetic')))
            assert.ok(shown.answer.includes(warning));
        }
        assert.match(await page.innerText('main > .notice'), /Synthetic data/);
        assert.ok(statSync(join(report, PLANNER.href)).size < 3e6);
      }));

    it('works by keyboard alone, and keeps the choice in its link', () =>
      using(async (page) => {
        const press = async (...keys: string[]) => {
          for (const key of keys) await page.keyboard.press(key);
        };
        await press('Tab', 'Tab');
        await page.keyboard.type('moma');
        await press('Tab');
        await page.keyboard.type('yank');
        await press('ArrowDown', 'Enter', 'Tab', 'Enter', 'Tab', 'ArrowDown', 'Tab');
        await page.keyboard.type('0915A');
        await settled(page);
        assert.match(page.url(), /#from=Yankee\+Stadium&to=moma&by=[\d-]+T09:15&service=/);
        const answer = await page.innerText('#answer');
        assert.match(answer, /Leave by/);
        await page.reload();
        await settled(page);
        assert.deepEqual(
          [await page.inputValue('#to'), await page.innerText('#answer')],
          ['Museum of Modern Art', answer],
        );
      }));

    it('takes zones from the map and an hour from a chart, and its reasons add up', () =>
      using(async (page) => {
        for (const zone of [138, 161]) await page.click(`[data-zone="${zone}"]`, { force: true });
        await page.click('#prices .hours > :nth-child(18)');
        await settled(page);
        assert.match(page.url(), /#from=138&to=161&at=[\d-]+T17:00/);
        assert.equal(
          await page.innerText('#prices .chosen b'),
          await page.locator('#answer strong').first().innerText(),
        );
        const cents = (await page.locator('#reasons td:last-child').allTextContents()).map((text) =>
          Number(text.replace('−', '-').replace(/[$.]/g, '')),
        );
        assert.ok(cents.length > 2);
        assert.equal(
          cents.slice(0, -1).reduce((sum, each) => sum + each),
          cents.at(-1),
        );
      }));

    it('keeps names and links as text, and quotes no place that it must guess', () =>
      using(async (page) => {
        await shownFor(page, { from: '74', to: '1', at: 'never', service: '<b>' });
        assert.equal(await page.inputValue('#from'), HOSTILE);
        const { answer, bill } = await shownFor(page, { from: '<img src=x>', to: 'Manhattan Zoo' });
        assert.match(answer, /No zone is called "<img src=x>".*Did you mean .*Bronx Zoo/);
        assert.deepEqual([bill, await page.locator('img, main script').count()], [[], 0]);
      }));

    it('does without shapes and without a duration model', async () => {
      const [dir, folder] = [scratchFolder(), scratchFolder()];
      mkdirSync(join(dir, 'models'));
      writeFileSync(
        join(dir, 'models', 'fare-pre-trip.json'),
        JSON.stringify({ ...saved.models[0], borders: undefined }),
      );
      await writePlanner(Object.create(workspace, { dir: { value: dir } }) as Workspace, folder);
      await using(async (page) => {
        const { figures } = await shownFor(page, { from: 'JFK', to: 'Midtown Square', at: trip.at });
        assert.deepEqual(figures, [money((await predictTrip(saved, trip)).bill?.total)]);
        assert.deepEqual([await page.isVisible('#map'), await page.isVisible('#minutes')], [false, false]);
      }, folder);
    });
  });
});
