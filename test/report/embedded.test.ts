import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { renderEmbedded } from '#lib/report/embedded/render.js';
import { HOSTILE, sampleBook } from '../support/book.js';
import { launchBrowser, visit } from '../support/browser.js';
import { scratchFolder } from '../support/paths.js';

async function rendered(
  ...settings: Parameters<typeof sampleBook>
): Promise<{ folder: string; text: (file: string) => string }> {
  const folder = scratchFolder();
  await renderEmbedded(await sampleBook(...settings), folder);
  const text = (file: string) =>
    readFileSync(join(folder, file), 'utf8')
      .replace(/<[^>]*>/g, '')
      .replace(/\s+/g, ' ');
  return { folder, text };
}

describe('the embedded renderer', () => {
  it('opens with the data, the headline numbers, the findings and the tagged chart', async () => {
    const summary = (await rendered()).text('index.html');
    assert.match(summary, /900 green taxi trips, 1 January to 31 March 2023/);
    assert.match(summary, /900 trips kept, 90\.0% of 1,000 read.*\$14\.50 mean fare, for a mean ride of 2\.5 miles/);
    assert.match(summary, /Fares .*Fares rose by \$3\..*Figure 1\.1 Fare by month\..*Tips .*Left out\. No tips\./);
    assert.doesNotMatch(summary, /Figure 1\.2/);
  });

  it('numbers the labelled figures and tables within a chapter, with their captions', async () => {
    const page = (await rendered()).text('01_fares.html');
    assert.deepEqual(page.match(/(Figure|Table) \d.*?\w\. /g), ['Figure 1.1 Fare by month. ', 'Table 1.1 Zones. ']);
  });

  it("names a selection on every page and sheet of paper, and keeps the user's words as text", async () => {
    const selection = `where a = '</style><script>"*x*' -- b`;
    const { folder, text } = await rendered(false, { selection, cover: { title: '<u>T', authors: ['<u>A', 'B'] } });
    for (const page of readdirSync(folder).filter((file) => file.endsWith('.html'))) {
      assert.match(
        text(page).replace(/&[#\w]+;/g, '?'),
        /Selection: only trips where a = .\?\/style\?\?script\?.\*x\*. -- b\./,
      );
      const source = readFileSync(join(folder, page), 'utf8');
      assert.match(source, /@bottom-left \{ content: "Selection\\3a {2}only trips[\w\\ .]*"; /);
      assert.doesNotMatch(source, /<script|<u>/);
    }
    assert.match(text('index.html'), /;T .*;A and B .*900 trips selected, of 1,000 read/);
  });

  it('credits the TLC for real trips, and names synthetic ones on every page', async () => {
    const [real, madeUp] = [await rendered(), await rendered(true)];
    const pages = readdirSync(real.folder).filter((file) => file.endsWith('.html'));
    assert.deepEqual(pages, ['01_fares.html', '07_tips.html', 'index.html', 'references.html']);
    for (const page of pages) {
      assert.match(real.text(page), /Taxi and Limousine Commission/);
      assert.doesNotMatch(real.text(page), /synthetic/i);
      assert.match(madeUp.text(page), /Synthetic data\./);
      assert.doesNotMatch(madeUp.text(page), /Taxi and Limousine Commission/);
    }
  });

  it('lists the references', async () => {
    assert.match(
      (await rendered()).text('references.html'),
      /Breiman \(2001\)\. Random forests\. Machine Learning, 45, 5–32\./,
    );
  });

  it('keeps text as text, folds code, resolves links and asks for nothing outside, in a browser', async function () {
    const browser = await launchBrowser(this);
    try {
      const { page, problems } = await visit(browser, join((await rendered()).folder, '01_fares.html'));
      assert.equal(await page.locator('td').innerText(), HOSTILE);
      assert.equal(await page.locator('.printed').innerText(), HOSTILE);
      assert.equal(await page.locator('script').count(), 0);
      const pictures = await page.evaluate('[...document.images].map((image) => [image.alt, image.naturalWidth > 0])');
      assert.deepEqual(pictures, Array(2).fill([HOSTILE, true]));

      const keyword = page.locator('.code .hljs-keyword').first();
      assert.equal(await keyword.isVisible(), false);
      await page.locator('.code summary').first().click();
      assert.equal(await keyword.innerText(), 'await');

      await page.locator('main').getByText('the tips').click();
      await page.locator('main').getByText('Figure 1.1').click();
      assert.match(page.url(), /01_fares\.html#fig-fares$/);
      assert.deepEqual(problems, []);
    } finally {
      await browser.close();
    }
  });
});
