import assert from 'node:assert/strict';
import { barChart } from '#lib/charts/bar-chart.js';
import { columnChart } from '#lib/charts/column-chart.js';
import { heatmap } from '#lib/charts/heatmap.js';
import { lineChart } from '#lib/charts/line-chart.js';
import { renderChart } from '#lib/charts/render.js';
import { drawnText } from '../support/charts.js';

const rows = [
  { zone: 'West', month: '2023-01', service: 'Green', fare: 2.5, trips: 1200, unused: 'secret' },
  { zone: 'East', month: '2023-02', service: 'Green', fare: 1.25, trips: 300, unused: 'secret' },
  { zone: 'East', month: '2023-03', service: 'Yellow', fare: 0.5, trips: 45, unused: 'secret' },
];
const text = { title: 'Fares by zone', alt: 'West pays most.' };
const zone = { field: 'zone', title: 'Zone' } as const;
const service = { field: 'service', title: 'Service' } as const;
const fare = { field: 'fare', title: 'Fare', format: 'money' } as const;
const trips = { field: 'trips', title: 'Trips', format: 'count' } as const;

describe('chart builders', () => {
  it('writes each bar’s value, and keeps the rows’ order', async () => {
    const labels = await drawnText(barChart(rows, { ...text, label: zone, value: fare, series: service }));
    for (const wanted of ['$2.50', '$1.25', '$0.50', 'Fares by zone']) assert.ok(labels.includes(wanted), wanted);
    assert.ok(labels.indexOf('West') < labels.indexOf('East'));
  });

  it('piles stacked columns up to their sum', async () => {
    const twice = [rows[0], { ...rows[0], service: 'Yellow' }];
    const options = { ...text, x: zone, y: trips, series: service };
    assert.ok((await drawnText(columnChart(twice, { ...options, stacked: true }))).includes('2,000'));
    assert.ok(!(await drawnText(columnChart(twice, options))).includes('2,000'));
  });

  it('labels months as they are written, in any time zone', async () => {
    const before = process.env.TZ;
    process.env.TZ = 'America/Los_Angeles';
    try {
      const x = { field: 'month', title: 'Month', dates: 'month' } as const;
      const labels = await drawnText(lineChart(rows, { ...text, x, y: fare }));
      assert.deepEqual(labels.slice(0, 3), ['Jan 2023', 'Feb 2023', 'Mar 2023']);
    } finally {
      if (before === undefined) delete process.env.TZ;
      else process.env.TZ = before;
    }
  });

  it('writes correlations in their cells', async () => {
    const chart = heatmap(rows.slice(2), { ...text, x: zone, y: service, value: fare, correlation: true });
    assert.ok((await drawnText(chart)).includes('0.50'));
  });

  it('stores only the columns that it draws', () => {
    const chart = barChart(rows, { ...text, label: zone, value: fare });
    assert.doesNotMatch(JSON.stringify(chart), /secret/);
  });

  it('keeps markup in a label as text', async () => {
    const { svg } = await renderChart(barChart([{ zone: '<script>', fare: 1 }], { ...text, label: zone, value: fare }));
    assert.match(svg, /&lt;script&gt;/);
    assert.doesNotMatch(svg, /<script>/);
  });

  it('draws text into the PNG', async () => {
    const [one, other] = await Promise.all(
      ['Title 1', 'Title 2'].map((title) => renderChart(barChart(rows, { title, alt: '', label: zone, value: fare }))),
    );
    assert.equal(one.width, other.width);
    assert.notDeepEqual(one.png, other.png);
  });
});
