import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { coverOf } from '#lib/report/cover.js';
import { notebookText } from '#lib/report/ipynb.js';
import type { ReportResult } from '#lib/notebook/write-report.js';
import { assertRefused, CLI, taxilab } from '../support/cli.js';
import { CHART, IMPORTS, isRunning, notebookFolder, notebookOf, prose } from '../support/notebooks.js';
import { scratchFolder } from '../support/paths.js';
import { standInQuarto } from '../support/quarto.js';
import { smallSample } from '../support/small-sample.js';

const OPEN = `${IMPORTS}\nconst trips = await openTrips();`;
const read = (...parts: string[]) => readFileSync(join(...parts), 'utf8');

describe('taxilab report', () => {
  describe('on notebooks of your own', () => {
    const first = notebookOf(
      prose('# First'),
      OPEN,
      `await show(${CHART});`,
      'await keyFigures({ trips: trips.trips });',
    );
    const second = (...cells: string[]) => notebookOf(prose('# Second'), OPEN, ...cells);
    let folder: string;
    let out: string;
    let result: ReportResult;
    let stderr: string;
    const flags = (...more: string[]) => [
      'report',
      '--out',
      out,
      '--notebooks',
      folder,
      '--renderer',
      'embedded',
      ...more,
    ];
    const editSecond = (...cells: string[]) => {
      writeFileSync(join(folder, '02_second.ipynb'), notebookText(second(...cells)));
    };

    before(async () => {
      folder = notebookFolder({
        '01_first': first,
        '02_second': second('await conclude(md`Old news.`);'),
        Untitled: first,
      });
      out = join(scratchFolder(), "it's out");
      const run = await taxilab(flags('--data', await smallSample(), '--json'));
      assert.equal(run.code, 0, run.stderr);
      [result, stderr] = [JSON.parse(run.stdout) as ReportResult, run.stderr];
    });

    it('prints one JSON value, with progress on stderr', () => {
      assert.equal(result.report, join(out, 'report', 'index.html'));
      assert.match(
        result.data,
        new RegExp(`^${result.keyFigures['01_first'].trips?.toLocaleString('en-US')} synthetic green`),
      );
      assert.match(stderr, /Running 01_first.*Running 02_second/s);
    });

    it('writes the numbered notebooks, the pages and the figures, and leaves the sources alone', () => {
      assert.deepEqual(readdirSync(join(out, 'notebooks')), ['01_first.ipynb', '02_second.ipynb']);
      assert.match(read(out, 'notebooks', '01_first.ipynb'), /made up by taxilab/);
      assert.match(read(result.report), /Old news/);
      assert.deepEqual(JSON.parse(read(out, 'results', 'key-figures.json')), {
        format: 1,
        keyFigures: result.keyFigures,
      });
      assert.equal(read(folder, '01_first.ipynb'), notebookText(first));
    });

    it('times each stage, with its peak memory', () => {
      assert.deepEqual(
        result.stages.map(({ stage }) => stage),
        ['ingest', '01_first', '02_second'],
      );
      assert.ok(result.stages.every(({ seconds, peakBytes }) => seconds > 0 && (peakBytes ?? 0) > 5e7));
    });

    it("reruns one notebook, and keeps the other chapters, the first run's times and a user's files", async () => {
      const times = read(out, 'results', 'stages.json');
      writeFileSync(join(out, 'report', 'notes.txt'), 'mine');
      editSecond('await conclude(md`Fresh news.`);');
      const run = await taxilab(flags('--only', '2'));
      assert.match(run.stdout, /is ready:\n.*index\.html/);
      assert.doesNotMatch(run.stderr, /01_first/);
      assert.match(read(result.report), /First.*Fresh news/s);
      assert.equal(read(out, 'report', 'notes.txt'), 'mine');
      assert.equal(read(out, 'results', 'stages.json'), times);
    });

    it('prints a selection through Quarto, says so everywhere, and keeps the project', async () => {
      const PATH = standInQuarto(`fs.mkdirSync('quarto/_book');
        fs.writeFileSync('quarto/_book/report.pdf', process.argv.join(' ') + fs.readFileSync('quarto/summary/_trips.yml'));`);
      const selected = join(scratchFolder(), 'selected');
      cpSync(out, selected, { recursive: true });
      const where = "fare > 10 AND '<b>$x' <> ''";
      const more = [
        '--only',
        '2',
        '--where',
        where,
        '--format',
        'pdf',
        '--title',
        'Dear trips',
        '--author',
        'A',
        'B',
        '--json',
      ];
      const run = await taxilab(['report', '--out', selected, '--notebooks', folder, ...more], { env: { PATH } });
      assert.equal(run.code, 0, run.stderr);
      const { report, keyFigures } = JSON.parse(run.stdout) as ReportResult;
      assert.equal(report, join(selected, 'report.pdf'));
      assert.match(read(report), /--to typst.*only trips where fare/s);
      // The first chapter's last run was on all the trips.
      assert.deepEqual(Object.keys(keyFigures), ['02_second']);
      const pages = readdirSync(join(selected, 'report'), { recursive: true, encoding: 'utf8' }).filter((file) =>
        file.endsWith('.html'),
      );
      assert.ok(pages.length >= 7);
      for (const page of pages)
        assert.match(read(selected, 'report', page), /Selection:<\/\w+> only trips where fare [^<]*b&[#\w]+;\$x/, page);

      assert.match(
        read(selected, '_quarto.yml'),
        /title: "Dear trips"\n {2}author: \["A", "B"\].*\n {2}typst: default\n$/s,
      );
      const kernel = read(selected, 'quarto', 'jupyter', 'kernels', 'taxilab', 'kernel.json');
      const [settings] = Object.values((JSON.parse(kernel) as { env: Record<string, string> }).env);
      assert.deepEqual(JSON.parse(settings), { out: '..', where });
      // Quarto's first step changes nothing while the notebooks are as they were.
      const summary = read(selected, 'quarto', 'summary', '_summary.md');
      execFileSync(process.execPath, ['quarto/hooks.mjs', 'before'], { cwd: selected });
      assert.equal(read(selected, 'quarto', 'summary', '_summary.md'), summary);
      assert.deepEqual(await coverOf(selected, { authors: [''] }), { title: 'Dear trips', authors: [] });
    });

    it('exits 2 on bad input in a cell, and leaves the last report', async () => {
      const before = read(result.report);
      editSecond("await openTrips({ data: 'nowhere.parquet' });");
      assertRefused(await taxilab(flags('--only', 'second')), /02_second\.ipynb, cell 3 .*nowhere\.parquet/);
      assert.equal(read(result.report), before);
    });

    it('exits 1 on a fault in a cell, with no stack of its own', async () => {
      editSecond("throw new RangeError('Too far.');");
      const { code, stderr } = await taxilab(flags('--only', 'second'));
      assert.equal(code, 1);
      assert.match(stderr, /^An error in 02_second\.ipynb, cell 3 .*\nRangeError: Too far\./m);
      assert.doesNotMatch(stderr, /notebook-run/);
    });

    it('stops on Ctrl-C, and leaves no kernel', async () => {
      editSecond(
        "trips.task.onProgress?.({ kind: 'warning', message: `kernel ${process.pid}` });\nawait new Promise(() => {});",
      );
      const child = spawn(process.execPath, [CLI, ...flags('--only', '02')]);
      let kernel = 0;
      child.stderr.on('data', (text: Buffer) => {
        const found = /kernel (\d+)/.exec(text.toString());
        if (found && child.kill('SIGINT')) kernel = Number(found[1]);
      });
      assert.deepEqual(await once(child, 'exit'), [130, null]);
      assert.ok(kernel > 0 && !isRunning(kernel));
    });
  });

  it('refuses bad arguments before it writes anything', async () => {
    const out = join(scratchFolder(), 'out');
    const broken = notebookFolder({});
    const refusals: [string[], RegExp][] = [
      [['--only', '42'], /no notebook "42".*Choose from .*03_clustering/s],
      [['--notebooks', join(broken, 'missing')], /missing can't be read/],
      [['--notebooks', scratchFolder()], /no notebook named like/],
      [['--notebooks', broken], /01_cut\.ipynb can't be read as a notebook/],
      [['--notebooks', join(out, 'notebooks')], /another folder with --out/],
      [['--format', 'docx', '--renderer', 'embedded'], /can't write docx/],
      [['--data', join(broken, 'none.parquet')], /none\.parquet/],
    ];
    writeFileSync(join(broken, '01_cut.ipynb'), '{"cells": [');
    for (const [flags, message] of refusals) assertRefused(await taxilab(['report', '--out', out, ...flags]), message);
    assert.equal(existsSync(out), false);
  });
});
