import assert from 'node:assert/strict';
import fc from 'fast-check';
import { breaksOf, numberClasses } from '#lib/charts/map/classes.js';
import { zoneMap } from '#lib/charts/map/zone-map.js';
import type { PlotOptions } from '#lib/charts/plot/options.js';
import { plot } from '#lib/charts/plot/plot.js';
import { partsOf } from '#lib/notebook/shown.js';
import { sumOf } from '#lib/trips/groups.js';
import { type OpenTrips, openWorkspace } from '#lib/workbench.js';
import { drawnRows, drawnText, subtitleOf } from '../support/charts.js';
import { scratchFolder } from '../support/paths.js';
import { silverWorkspace } from '../support/silver.js';
import { smallSample } from '../support/small-sample.js';

describe('charts of trips', () => {
  let trips: OpenTrips;

  before(async () => {
    trips = await openWorkspace({ out: scratchFolder(), data: await smallSample() });
  });
  after(() => trips.close());

  it('show a selection as its size, its words and its first trips', async () => {
    const late = trips.where('pickup_hour >= 22').derive({ twice: 'fare * 2' });
    const [heading, table] = await partsOf([late]);
    assert.ok(heading.kind === 'markdown' && table.kind === 'table');
    assert.ok(heading.text.startsWith(`**${await late.count()} synthetic trips** where pickup`), heading.text);
    assert.deepEqual([table.rows.length, table.columns.at(-1)?.label], [5, 'twice']);
  });

  it('give the means that SQL gives, and name their source', async () => {
    const chart = await plot(trips, { mark: 'line', x: 'weekday', y: 'fare' });
    const means = await trips.query<{ fare: number }>(
      'SELECT avg(fare) AS fare FROM trips GROUP BY weekday ORDER BY weekday',
    );
    assert.deepEqual(
      drawnRows(chart).map(({ y }) => y),
      means.map(({ fare }) => Number(fare.toPrecision(7))),
    );
    assert.ok((await drawnText(chart)).some((label) => label.startsWith('Synthetic trips')));
  });

  it('count each trip in a bin or in the note', async () => {
    const odd = trips.derive({ odd: "CASE WHEN pickup_hour = 9 THEN CAST('NaN' AS DOUBLE) ELSE fare * fare END" });
    const chart = await plot(odd, { mark: 'histogram', x: 'odd' });
    const [all, missing, beyond] = [...subtitleOf(chart).matchAll(/([\d,]+) trips?/g)].map(([, n]) =>
      Number(n.replace(',', '')),
    );
    const bins = drawnRows(chart);
    assert.equal(missing, await trips.where('pickup_hour = 9').count());
    assert.equal(beyond, await odd.where(`pickup_hour <> 9 AND odd >= ${String(bins.at(-1)?.end)}`).count());
    assert.deepEqual([all, sumOf(bins, ({ y }) => Number(y)) + missing + beyond], [trips.trips, trips.trips]);
  });

  it('are gathered by the engine as they would be in memory', async () => {
    const table = await trips.sql('SELECT * FROM trips');
    const kinds: PlotOptions[] = [
      { mark: 'histogram', x: 'distance_miles', log: true },
      { mark: 'heatmap', x: 'pickup_hour', y: 'duration_min', color: 'tip' },
      { mark: 'bar', x: 'pickup_at', y: 'is_weekend' },
      { mark: 'bar', x: 'payment_type', color: 'is_weekend' },
    ];
    for (const options of kinds) {
      const [engine, memory] = [await plot(trips, options), plot(table, options)].map((chart) =>
        drawnRows(chart)
          .map((row) => JSON.stringify(row))
          .sort(),
      );
      assert.deepEqual(engine, memory, options.mark);
    }
    await assert.rejects(plot(trips, { mark: 'bar', x: 'fares' }), /Did you mean fare\?/);
  });

  it('map values by a zone’s ID or name', async () => {
    const { zones } = trips;
    const rows = [10, 20, 30, 40].map((at) => ({ id: zones[at].id, name: zones[at].name.toUpperCase(), tip: at / 4 }));
    const chart = await zoneMap(trips, rows, { zone: 'id', value: 'tip' });
    assert.deepEqual(await zoneMap(trips, rows, { zone: 'name', value: 'tip' }), chart);
    const labels = await drawnText(chart);
    for (const wanted of ['No data', '$7.50', 'JFK', `${zones[40].name}, $10.00`])
      assert.ok(labels.includes(wanted), wanted);
    assert.match(
      subtitleOf(await zoneMap(trips, [...rows, { id: 264, tip: 1 }], { zone: 'id', value: 'tip' })),
      /1 zone with no place/,
    );
    await assert.rejects(zoneMap(trips, [...rows, rows[0]], { zone: 'id', value: 'tip' }), /several rows for/);
    await assert.rejects(zoneMap(trips, rows, { zone: 'id', value: 'tips' }), /Did you mean tip\?/);
  });

  it('lack a map without shapes', async () => {
    const bare = await silverWorkspace([{}]);
    try {
      await assert.rejects(zoneMap(bare, [{ id: 1, n: 1 }], { zone: 'id', value: 'n' }), { name: 'LacksData' });
    } finally {
      await bare.close();
    }
  });
});

describe('a map’s classes', () => {
  it('give every value a colour of its own class, at any scale', () => {
    const values = fc.array(fc.integer({ min: -200, max: 1000 }), { minLength: 1, maxLength: 200, size: 'max' });
    const areColoured = (whole: number[], power: number, skew: number) => {
      const all = whole.map((value) => value ** skew * 10 ** power);
      const classes = numberClasses(all, String);
      const colors = new Map(classes.legend.map(({ label, color }) => [label, color]));
      assert.ok(colors.size <= 6 && new Set(colors.values()).size === colors.size);
      for (const value of all) assert.ok(colors.get(classes.labelOf(value)));
    };
    fc.assert(fc.property(values, fc.integer({ min: -9, max: 9 }), fc.constantFrom(1, 2, 8), areColoured), {
      seed: 42,
    });
  });

  it('are round quantiles, or ratios where a few values dominate', () => {
    const even = Array.from({ length: 61 }, (_, at) => at + 0.1);
    assert.deepEqual(breaksOf(even), [10, 20, 30, 40, 50]);
    assert.deepEqual(breaksOf([1, 20, 30, 50, 80, 90, 25_000]), [100, 300, 1000, 3000, 10_000]);
  });
});
