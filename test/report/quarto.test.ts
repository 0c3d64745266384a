import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { type Notebook, readNotebook, textOf } from '#lib/report/ipynb.js';
import { findProgram } from '#lib/core/programs.js';
import type { ProgressEvent } from '#lib/core/progress.js';
import { keepProject } from '#lib/report/quarto/project.js';
import { wordStyles } from '#lib/report/quarto/word-styles.js';
import { isAppendix } from '#lib/report/stored-notebooks.js';
import { readReferences } from '#lib/report/references.js';
import { sampleBook } from '../support/book.js';
import { needPython } from '../support/needs.js';
import { NOTEBOOK_NAMES } from '../support/notebooks.js';
import { ROOT, scratchFolder } from '../support/paths.js';

const read = (...parts: string[]) => readFileSync(join(...parts), 'utf8');

function needPandoc(test: Mocha.Context): string {
  const script = 'import pypandoc; print(pypandoc.get_pandoc_path(), end="")';
  return execFileSync(needPython(test, 'pypandoc'), ['-c', script]).toString();
}

function freshClone(): string {
  const clone = scratchFolder();
  for (const name of ['_quarto.yml', '_environment', 'index.qmd', 'notebooks', 'report']) {
    cpSync(join(ROOT, name), join(clone, name), { recursive: true });
  }
  symlinkSync(join(ROOT, 'dist'), join(clone, 'dist'), 'junction');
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
    assert.deepEqual(
      settings.split('appendices:').map((part) => part.match(/(?<=- notebooks\/).*(?=\.ipynb)/g)),
      [false, true].map((appendix) => NOTEBOOK_NAMES.filter((_, at) => isAppendix(notebooks[at]) === appendix)),
    );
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
    const pandoc = needPandoc(this);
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

  it("puts a notice at the foot of a Word file's pages, as text", function () {
    const [pandoc, styles] = [needPandoc(this), join(scratchFolder(), 'styles.docx')];
    writeFileSync(styles, wordStyles('only trips where a < 1 & b'));
    const parts = unzipSync(
      execFileSync(pandoc, ['--reference-doc', styles, '-t', 'docx', '-o', '-'], { input: '# A' }),
    );
    const [, id] = /<w:footerReference [^>]*r:id="(\w+)"/.exec(strFromU8(parts['word/document.xml'])) ?? [];
    const relations = strFromU8(parts['word/_rels/document.xml.rels']).split('<Relationship ');
    assert.match(relations.find((each) => each.includes(`Id="${id}"`)) ?? '', /Target="footer1.xml"/);
    assert.match(strFromU8(parts['word/footer1.xml']), /only trips where a &(lt|#60); 1 &(amp|#38); b/);
  });

  it('fits a chart to the printed page, and links to no notebook there', function () {
    const [pandoc, cwd] = [needPandoc(this), scratchFolder()];
    writeFileSync(join(cwd, 'small.svg'), '<svg width="480"/>');
    writeFileSync(join(cwd, 'wide.svg'), '<svg width="1920"/>');
    const input = '![](small.svg) ![](wide.svg) [Tips](notebooks/07_tips.ipynb#a)';
    const flags = ['-t', 'typst', '--lua-filter', join(ROOT, 'report', 'print.lua')];
    assert.match(
      execFileSync(pandoc, flags, { input, cwd }).toString(),
      /width: 4\.25in.*width: 6\.7in\)\)\s+Tips\s*$/s,
    );
  });

  it("takes a Word file's table out of Quarto's frame, and gives numbers room before words", function () {
    const words = 'word '.repeat(60);
    const row = (cells: string[]) => `<tr>${cells.map((cell) => `<td>${cell}</td>`).join('')}</tr>`;
    const input = `<table><tr><td><table>${row(['Rule', 'Rows'])}${row([words, '$1,234,567.00'])}</table></td></tr></table>`;
    const flags = ['-f', 'html', '-t', 'docx', '-o', '-', '--lua-filter', join(ROOT, 'report', 'word-tables.lua')];
    const text = strFromU8(unzipSync(execFileSync(needPandoc(this), flags, { input }))['word/document.xml']);
    const widths = (text.match(/(?<=<w:gridCol w:w=")\d+/g) ?? []).map(Number);
    // 13 characters and 3 of margin, of the line's 100.
    assert.deepEqual(
      widths.map((width) => Math.round((100 * width) / (widths[0] + widths[1]))),
      [84, 16],
    );
  });

  it("is not kept in a workspace over a project of the user's", async () => {
    const warnings: string[] = [];
    const [dir, task] = [scratchFolder(), { onProgress: ({ message }: ProgressEvent) => warnings.push(message) }];
    writeFileSync(join(dir, '_quarto.yml'), 'mine');
    await keepProject({ dir, task }, await sampleBook(), 'pdf', {});
    assert.match(warnings.join(), /not kept.*_quarto\.yml is in the way/s);
    assert.deepEqual([read(dir, '_quarto.yml'), existsSync(join(dir, 'index.qmd'))], ['mine', false]);
  });

  it('is rendered by the real Quarto, as HTML, PDF and Word', function () {
    const quarto = findProgram('quarto') ?? this.skip();
    this.timeout(600_000);
    const clone = freshClone();
    const book = join(clone, 'report', '_book');
    execFileSync(quarto, ['render'], { cwd: clone });
    assert.match(read(book, 'index.html'), /green taxi trips/);
    assert.match(read(book, 'report', 'references.html'), /Breiman/);
    for (const name of NOTEBOOK_NAMES) {
      const page = read(book, 'notebooks', `${name}.html`);
      assert.match(page, /Figure&nbsp;\w\.1/);
      assert.doesNotMatch(page, /<(script|link)[^>]+(src|href)="https?:|Unable to display|\?@/);
    }
    for (const to of ['typst', 'docx']) execFileSync(quarto, ['render', '--to', to, '--no-clean'], { cwd: clone });
    for (const file of ['index.html', 'report.pdf', 'report.docx']) assert.ok(existsSync(join(book, file)), file);
  });
});
