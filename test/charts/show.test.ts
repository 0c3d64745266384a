import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mock } from 'node:test';
import { runInNewContext } from 'node:vm';
import { from } from 'arquero';
import { decode } from 'fast-png';
import { ownChart } from '#lib/charts/own-chart.js';
import { LacksData } from '#lib/core/errors.js';
import { DataFrame } from '#lib/danfo/index.js';
import { conclude, keyFigures, md, saveChart, show } from '#lib/notebook/index.js';
import * as notebook from '#lib/notebook/index.js';
import { canShow } from '#lib/notebook/show.js';
import { drawnText } from '../support/charts.js';
import { scratchFolder } from '../support/paths.js';

/** The lines that some code prints, with single spaces, and without blank lines and rules. */
async function printed(run: () => Promise<unknown>): Promise<string[]> {
  const log = mock.method(console, 'log', () => undefined);
  try {
    await run();
    const lines = log.mock.calls.flatMap((call) => String(call.arguments[0]).split('\n'));
    return lines.map((line) => line.replace(/[ ─]+/g, ' ').trim()).filter((line) => line !== '');
  } finally {
    log.mock.restore();
  }
}

const rows = [
  { year: 2023, zone_id: 1320, trips: 787060, mean_fare: 14.5, tip_share: 0.1234, mph: 12.3456, note: null },
  { year: 2024, zone_id: 74, trips: 12, mean_fare: -2, tip_share: 0.2, mph: 9, note: 'a' },
];
const spec = { title: 'Mine', data: { values: rows }, mark: 'bar', encoding: { x: { field: 'year' } } };

describe('show, in a script', () => {
  it('prints rows and Arquero tables alike, each column in its format', async () => {
    const lines = [
      'year zone_id trips mean_fare tip_share mph note',
      '2023 1320 787,060 $14.50 12.3% 12.35 –',
      '2024 74 12 −$2.00 20.0% 9.00 a',
    ];
    assert.deepEqual(await printed(() => show(rows, Promise.resolve(from(rows)))), [...lines, ...lines]);
  });

  it('follows an Arquero table’s filter and order', async () => {
    const table = from([3, 1, 2].map((a) => ({ a })));
    assert.deepEqual(await printed(() => show(table.filter('d.a > 1').orderby('a'))), ['a', '2', '3']);
  });

  it('prints Danfo frames and series, with an index that says something', async () => {
    const frame = new DataFrame({ kind: ['x', 'x', 'y'] });
    const lines = await printed(() => show(frame, frame.column('kind').valueCounts()));
    assert.deepEqual(lines, ['kind', 'x', 'x', 'y', 'index value', 'x 2', 'y 1']);
  });

  it('gives the first rows and the size of a long, wide table', async () => {
    const row = Object.fromEntries(Array.from('abcdefghijklmn', (name) => [name, 1n]));
    const lines = await printed(() => show(Array.from({ length: 1500 }, () => row)));
    assert.equal(lines.length, 12);
    assert.equal(lines.at(-1), 'The first 10 of 1,500 rows, in 14 columns. Not shown: m and n.');
  });

  it('prints text as it is, and leaves out only what is absent', async () => {
    const lines = await printed(() => show('*a* <b> $1_', md`**${1234.5}** \`a_b\``, 0, false, undefined, [], spec));
    assert.deepEqual(lines, ['*a* <b> $1_', '1,234.5 a_b', '0', 'No rows.', 'Chart: Mine', 'Mine']);
  });

  it('keeps the order of calls that are not awaited', async () => {
    const slow = new Promise((resolve) => setImmediate(resolve, 'first'));
    assert.deepEqual(await printed(() => Promise.all([show(slow), conclude(md`second`)])), ['first', 'second']);
  });

  it('runs optional and keyFigures', async () => {
    const released: { optional(analysis: Promise<never>): Promise<unknown> } = notebook;
    const lacking = Promise.reject(new LacksData('No tips.', 'Add some.'));
    const lines = await printed(() => Promise.all([released.optional(lacking), keyFigures({ one: 1 })]));
    assert.deepEqual(lines, ['Left out. No tips. Add some.']);
  });

  it('tells what shows itself by shape', () => {
    for (const value of [runInNewContext('[{ a: 1 }]'), from(rows), spec, md`a`, 'a']) assert.ok(canShow(value));
    for (const value of [[], [1], [new Map()], { mark: 3 }, 1.5, null, undefined]) assert.ok(!canShow(value));
  });
});

describe('a Vega-Lite specification', () => {
  it('keeps the house style beside its own, and takes a table as data', async () => {
    const chart = ownChart({ ...spec, data: from(rows), config: { axis: { grid: false } } });
    const { axis } = (chart.spec as { config: { axis: { grid: boolean; labelFontSize?: number } } }).config;
    assert.ok(!axis.grid && axis.labelFontSize);
    const labels = await drawnText({ ...chart, source: 'Source: me' });
    for (const wanted of ['2024', 'Mine', 'Source: me']) assert.ok(labels.includes(wanted), wanted);
  });

  it('is saved as SVG or PNG, and as nothing else', async () => {
    const folder = scratchFolder();
    const svg = readFileSync(await saveChart(spec, join(folder, 'new', 'a.svg')), 'utf8');
    const png = decode(readFileSync(await saveChart(spec, join(folder, 'a.PNG'))));
    assert.equal(png.width, 2 * Number(/width="(\d+)"/.exec(svg)?.[1]));
    await assert.rejects(saveChart(spec, join(folder, 'a.pdf')), /End the name with .svg or .png/);
    await assert.rejects(saveChart(rows, join(folder, 'b.svg')), /takes a chart/);
  });
});
