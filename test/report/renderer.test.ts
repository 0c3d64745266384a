import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ProgressEvent } from '#lib/core/progress.js';
import { readNotebook, textOf } from '#lib/report/ipynb.js';
import { chooseRenderer } from '#lib/report/renderer.js';
import { HOSTILE, sampleBook } from '../support/book.js';
import { scratchFolder } from '../support/paths.js';
import { standInQuarto } from '../support/quarto.js';

const read = (...parts: string[]) => readFileSync(join(...parts), 'utf8');

describe('the choice of renderer', () => {
  const { PATH } = process.env;
  afterEach(() => (process.env.PATH = PATH));

  it('gives a quarto on the PATH a whole project with this run in it, and takes its pages', async () => {
    process.env.PATH = standInQuarto(`fs.cpSync('.', '../' + process.pid, { recursive: true });
      fs.renameSync('../' + process.pid, 'quarto/_book');
      fs.writeFileSync('quarto/_book/index.html', process.argv.slice(2).join(' '));`);
    const folder = scratchFolder();
    const book = await sampleBook(true, { selection: HOSTILE, cover: { title: HOSTILE, authors: [HOSTILE] } });
    assert.deepEqual(await chooseRenderer()(book, folder, {}), { renderer: 'quarto' });
    assert.equal(read(folder, 'index.html'), 'render --to html --no-execute');
    const settings = read(folder, '_quarto.yml');
    assert.match(settings, /qmd\n +- "notebooks\/01_fares.ipynb"\n +- "notebooks\/07_tips.ipynb"\n +- quarto/);
    assert.doesNotMatch(settings, /hooks|appendices/);
    for (const [file] of (settings + read(folder, 'index.qmd')).matchAll(/\bquarto\/[\w/.-]+\.\w+/g)) {
      assert.ok(existsSync(join(folder, file)), file);
    }
    const trips = read(folder, 'quarto', 'summary', '_trips.yml');
    assert.match(trips, /900 synthetic green.*footnote.*Selection.*include-before-body.*Synthetic data.*Selection/s);
    assert.doesNotMatch(settings + trips, /\{\{<|&#123;&#123;|<script/);
    const summary = read(folder, 'quarto', 'summary', '_summary.md');
    assert.match(
      summary,
      /Synthetic data.*\[Fares\].*Fares rose by \\\$3\..*!\[\]\(.*\n\n\[@fig-fares\]\. Fare.*Data quality/s,
    );
    assert.doesNotMatch(summary, /\{\{</);
    assert.deepEqual(
      readdirSync(join(folder, 'quarto', 'summary')).filter((file) => file.endsWith('.svg')),
      ['figure-1-1.svg'],
    );
    const { cells } = await readNotebook(join(folder, 'notebooks', '01_fares.ipynb'));
    assert.match(textOf(cells.find(({ metadata }) => metadata.label)?.metadata['fig-alt']), /^<script>[^'\\]*$/);
    // Quarto drops the line ends of a source that is one string.
    assert.ok(cells.every(({ source }) => Array.isArray(source)));
    assert.deepEqual(await chooseRenderer('embedded')(book, scratchFolder(), {}), { renderer: 'embedded' });
  });

  it('takes a Word file from Quarto, which has each PNG at hand, and writes the pages too', async () => {
    process.env.PATH = standInQuarto(`fs.mkdirSync('quarto/_book');
      const hash = require('crypto').createHash('sha1').update(fs.readFileSync('quarto/summary/figure-1-1.svg')).digest('hex');
      fs.copyFileSync('.quarto/taxilab/' + hash + '.png', 'quarto/_book/report.' + process.argv[4]);`);
    const folder = scratchFolder();
    const { printed = [] } = await chooseRenderer(undefined, 'docx')(await sampleBook(), folder, {});
    assert.equal(Buffer.from(printed).toString('latin1', 1, 4), 'PNG');
    assert.match(read(folder, 'index.html'), /Fares rose/);
  });

  it('falls back with a warning if it fails, unless it was asked for', async () => {
    process.env.PATH = standInQuarto("console.error('ERROR: too old'); process.exit(1);");
    const [book, folder, events] = [await sampleBook(), scratchFolder(), [] as ProgressEvent[]];
    const { renderer } = await chooseRenderer()(book, folder, { onProgress: (event) => events.push(event) });
    assert.equal(renderer, 'embedded');
    assert.ok(events.some(({ kind, message }) => kind === 'warning' && message.includes('too old')));
    assert.ok(existsSync(join(folder, 'index.html')));
    for (const render of [chooseRenderer('quarto'), chooseRenderer(undefined, 'pdf')]) {
      await assert.rejects(render(book, scratchFolder(), {}), { name: 'InputError', message: /too old/ });
    }
  });

  it('refuses at once what needs a Quarto that is not installed, and says how to get it', () => {
    process.env.PATH = scratchFolder();
    const refusal = { name: 'InputError', message: /not on the PATH.*quarto\.org/s };
    assert.throws(() => chooseRenderer('quarto'), refusal);
    assert.throws(() => chooseRenderer(undefined, 'pdf'), refusal);
    assert.throws(() => chooseRenderer(undefined, 'word' as 'docx'), /no format "word".*html, pdf or docx/s);
  });
});
