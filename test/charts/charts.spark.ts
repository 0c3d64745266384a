import assert from 'node:assert/strict';
import type { PlotOptions } from '#lib/charts/plot/options.js';
import { plot } from '#lib/charts/plot/plot.js';
import { assertAlike } from '../support/assert.js';
import { drawnRows, subtitleOf } from '../support/charts.js';
import { needBothEngines } from '../support/spark.js';

describe('plot on Spark', () => {
  it('draws what it draws on DuckDB', async function () {
    const { duckDb, spark } = await needBothEngines(this);
    const kinds: PlotOptions[] = [
      { mark: 'heatmap', x: 'pickup_at', y: 'tip', color: 'is_airport', log: 'y' },
      { mark: 'histogram', x: 'fare', color: 'payment_type' },
    ];
    for (const options of kinds) {
      const [expected, found] = [await plot(duckDb, options), await plot(spark, options)];
      assertAlike(drawnRows(found), drawnRows(expected), 1e-6);
      assert.equal(subtitleOf(found), subtitleOf(expected));
    }
  });
});
