import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import type { ProgressEvent } from '#lib/core/progress.js';
import { type Notebook, readNotebook, textOf } from '#lib/report/ipynb.js';
import { findProgram } from '#lib/core/programs.js';
import { readReferences } from '#lib/report/references.js';
import { chooseRenderer } from '#lib/report/renderer.js';
import { sampleBook } from '../support/book.js';
import { needPython } from '../support/needs.js';
import { NOTEBOOK_NAMES } from '../support/notebooks.js';
import { ROOT, scratchFolder } from '../support/paths.js';

const read = (...parts: string[]) => readFileSync(join(...parts), 'utf8');

function freshClone(): string {
  const clone = scratchFolder();
  for (const name of ['_quarto.yml', '_environment', 'index.qmd', 'notebooks', 'report', 'scripts', 'package.json']) {
    cpSync(join(ROOT, name), join(clone, name), { recursive: true });
  }
  return clone;
}

describe('the book project', () => {
  const settings = read(ROOT, '_quarto.yml');
  let notebooks: Notebook[];
  const cells = () => notebooks.flatMap((notebook) => notebook.cells);
  const prose = () => cells().flatMap((cell) => (cell.cell_type === 'markdown' ? [textOf(cell.source)] : []));

  before(async () => {
    notebooks = await Promise.all(NOTEBOOK_NAMES.map((name) => readNotebook(join(ROOT, 'notebooks', `${name}.ipynb`))));
  });

  it('has every notebook as a chapter, and every file that it names', () => {
    assert.deepEqual(settings.match(/(?<=- notebooks\/).*(?=\.ipynb)/g), NOTEBOOK_NAMES);
    const named = `${settings}${read(ROOT, 'index.qmd')}${read(ROOT, 'report', 'summary', '_summary.md')}`;
    for (const [file] of named.matchAll(/\b(?:report|notebooks)\/[\w/.-]+\.\w+/g))
      assert.ok(existsSync(join(ROOT, file)), file);
  });

  it('writes into report/_book, has an author for the PDF, and takes no mathematics from a CDN', () => {
    for (const line of [/^ {2}output-dir: report\/_book$/m, /^ {2}author: \w/m, /html-math-method: mathml$/m]) {
      assert.match(settings, line);
    }
  });

  it("finds the kernel from the notebooks' folder, for --execute", () => {
    const folder = join(
      ROOT,
      'notebooks',
      read(ROOT, '_environment').trim().replace('JUPYTER_PATH=', ''),
      'kernels',
      'taxilab',
    );
    const { argv } = JSON.parse(read(folder, 'kernel.json')) as { argv: string[] };
    assert.ok(existsSync(argv[1].replace('{resource_dir}', folder)));
  });

  it('gives back the kernel path that a save in JupyterLab drops, and changes nothing else', () => {
    const clone = freshClone();
    const file = join(clone, 'notebooks', `${NOTEBOOK_NAMES[0]}.ipynb`);
    const [before, saved] = [read(file), read(file).replace(',\n   "path": "."', '')];
    assert.notEqual(saved, before);
    writeFileSync(file, saved);
    execFileSync(process.execPath, settings.match(/(?<=pre-render: node ).*/) ?? [], { cwd: clone });
    assert.equal(read(file), before);
  });

  it('gives each figure and table a caption and a label of its own, in cell metadata', () => {
    const labelled = cells().filter(({ metadata }) => 'label' in metadata);
    const labels = labelled.map(({ metadata }) => textOf(metadata.label));
    assert.deepEqual(labels, [...new Set(labels)]);
    for (const [at, label] of labels.entries()) {
      assert.match(label, /^(fig|tbl)-[a-z\d-]+$/);
      assert.ok(textOf(labelled[at].metadata[`${label.slice(0, 3)}-cap`]), `${label} has no caption`);
    }
    for (const { source } of cells()) assert.doesNotMatch(textOf(source), /^\/\/\|/m);
  });

  it('stores SVG with every chart, and no HTML, which would pull scripts from a CDN', () => {
    const types = cells().flatMap(({ outputs = [] }) =>
      outputs.map((each) => ('data' in each ? Object.keys(each.data) : [])),
    );
    const charts = types.filter((each) => each.includes('image/png'));
    assert.ok(charts.length > 0 && charts.every((each) => each.includes('image/svg+xml')));
    assert.ok(!types.flat().includes('text/html'));
  });

  it('has no two dollars in a paragraph outside spans, which Jupyter would set as mathematics', () => {
    const bare = prose().map((text) => text.replace(/`[^`]*`|<span>\\\$<\/span>/g, ''));
    for (const paragraph of bare.flatMap((text) => text.split(/\n\n|\n- /))) {
      assert.doesNotMatch(paragraph, /\$.*\$/s);
    }
  });

  it('has a reference for every paper that its prose cites', async () => {
    const known = (await readReferences()).map(({ authors, year }) => `${authors[0].split(',')[0]} ${year}`);
    const name = String.raw`\p{Lu}[\p{L}’-]+`;
    const citation = new RegExp(
      String.raw`(${name})(?:(?:, | and )(?:${name}|others)| et al\.)*(?:, | \()((?:18|19|20)\d\d)[;)]`,
      'gu',
    );
    const cited = [...prose().join('\n').matchAll(citation)].map(([, author, year]) => `${author} ${year}`);
    assert.ok(cited.length > 10);
    assert.deepEqual(
      cited.filter((paper) => !known.includes(paper)),
      [],
    );
  });

  it("labels a cell's chart or table alone, and numbers nothing that was left out", function () {
    const python = needPython(this, 'pypandoc');
    const pandoc = execFileSync(python, [
      '-c',
      'import pypandoc; print(pypandoc.get_pandoc_path(), end="")',
    ]).toString();
    // Cells in the form that Quarto gives to Pandoc.
    const output = (text: string, id = '') => `::: {${id} .cell-output .cell-output-display}\n${text}\n:::\n`;
    const cell = (attributes: string, ...outputs: string[]) => `::: {${attributes} .cell}\n${outputs.join('\n')}:::\n`;
    const input = [
      cell('#fig-a', output("![Caption A](a.svg){#fig-a-1 fig-alt='Alt'}"), output('Note A', '#fig-a-2')),
      cell('#fig-b', output('Note B\n\nCaption B', '#fig-b-1'), output('![](b.svg){#fig-b-2}')),
      cell('#fig-none'),
      cell('', output('Left out.\n\nCaption C', '#fig-lacking')),
      cell("#tbl-d tbl-cap='Caption D'", output('| x |\n|---|\n| 1 |'), output('Note D')),
      cell("#tbl-none tbl-cap='Caption E'", output('Left out.')),
    ].join('\n');
    const page = execFileSync(pandoc, ['--wrap=none', '--lua-filter', join(ROOT, 'report', 'cell-outputs.lua')], {
      input,
    }).toString();
    assert.deepEqual(page.match(/<\w+ id="[^"]*"/g), ['<figure id="fig-a"', '<figure id="fig-b"', '<div id="tbl-d"']);
    assert.match(page, /fig-alt="Alt".*Caption A<\/figcaption>.*Note A.*Note B.*b\.svg.*Caption B<\/figcaption>/s);
    assert.match(page, /id="tbl-d" data-tbl-cap="Caption D".*<\/table>\s*<\/div>\s*<\/div>.*Note D/s);
    assert.doesNotMatch(page, /Caption [CE]/);
  });

  it('is rendered by the real Quarto, as HTML and as PDF', function () {
    const quarto = findProgram('quarto') ?? this.skip();
    this.timeout(600_000);
    const clone = freshClone();
    const book = join(clone, 'report', '_book');
    execFileSync(quarto, ['render'], { cwd: clone });
    assert.match(read(book, 'index.html'), /What was found in/);
    assert.match(read(book, 'report', 'references.html'), /Breiman/);
    for (const name of NOTEBOOK_NAMES) {
      const page = read(book, 'notebooks', `${name}.html`);
      assert.match(page, /Figure&nbsp;\d\.1/);
      assert.doesNotMatch(page, /<(script|link)[^>]+(src|href)="https?:|Unable to display/);
    }
    execFileSync(quarto, ['render', '--to', 'typst'], { cwd: clone });
    assert.ok(readdirSync(book).some((file) => file.endsWith('.pdf')));
  });
});

describe('the choice of renderer', () => {
  const { PATH } = process.env;
  afterEach(() => (process.env.PATH = PATH));

  /** Puts a program called quarto on the PATH, in place of any real one. */
  function standIn(body: string): void {
    const folder = join(scratchFolder(), 'bin');
    mkdirSync(folder);
    writeFileSync(join(folder, 'quarto'), `#!/usr/bin/env node\nconst fs = require('fs');\n${body}`, { mode: 0o755 });
    process.env.PATH = [folder, dirname(process.execPath)].join(delimiter);
  }

  it('gives a quarto on the PATH a whole project with this run in it, and takes its pages', async () => {
    standIn(`fs.cpSync('.', '../' + process.pid, { recursive: true });
      fs.renameSync('../' + process.pid, 'report/_book');
      fs.writeFileSync('report/_book/index.html', process.argv.slice(2).join(' '));`);
    const folder = scratchFolder();
    assert.equal(await chooseRenderer()(await sampleBook(true), folder, {}), 'quarto');
    assert.equal(read(folder, 'index.html'), 'render --to html --no-execute');
    assert.match(
      read(folder, '_quarto.yml'),
      /qmd\n +- "notebooks\/01_fares.ipynb"\n +- "notebooks\/07_tips.ipynb"\n +- report/,
    );
    assert.doesNotMatch(read(folder, '_quarto.yml'), /pre-render/);
    const summary = read(folder, 'report', 'summary', '_summary.md');
    assert.match(summary, /Synthetic data.*900 synthetic green.*## Fares.*- Fares rose by \\\$3\..*!\[@fig-fares\./s);
    assert.doesNotMatch(summary, /\{\{</);
    assert.deepEqual(readdirSync(join(folder, 'report', 'summary')), ['_summary.md', 'figure-1-1.svg']);
    const { cells } = await readNotebook(join(folder, 'notebooks', '01_fares.ipynb'));
    assert.match(textOf(cells[1].metadata['fig-alt']), /^<script>[^'\\]*$/);
    assert.equal(await chooseRenderer('embedded')(await sampleBook(), scratchFolder(), {}), 'embedded');
  });

  it('falls back with a warning if it fails, unless it was asked for', async () => {
    standIn("console.error('ERROR: too old'); process.exit(1);");
    const [book, folder, events] = [await sampleBook(), scratchFolder(), [] as ProgressEvent[]];
    assert.equal(await chooseRenderer()(book, folder, { onProgress: (event) => events.push(event) }), 'embedded');
    assert.ok(events.some(({ kind, message }) => kind === 'warning' && message.includes('too old')));
    assert.ok(existsSync(join(folder, 'index.html')));
    await assert.rejects(chooseRenderer('quarto')(book, scratchFolder(), {}), {
      name: 'InputError',
      message: /too old/,
    });
  });

  it('refuses at once a renderer that is not installed', () => {
    process.env.PATH = scratchFolder();
    assert.throws(() => chooseRenderer('quarto'), { name: 'InputError', message: /not on the PATH/ });
  });
});
