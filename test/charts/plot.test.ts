import assert from 'node:assert/strict';
import { from } from 'arquero';
import fc from 'fast-check';
import type { Chart } from '#lib/charts/chart.js';
import { spreadApart } from '#lib/charts/line-labels.js';
import { plot } from '#lib/charts/plot/plot.js';
import { InputError } from '#lib/core/errors.js';
import { DataFrame } from '#lib/danfo/index.js';
import { sumOf } from '#lib/trips/groups.js';
import { describeColumn } from '#lib/trips/measures.js';
import { drawnRows, drawnText, subtitleOf } from '../support/charts.js';

const range = (length: number) => Array.from({ length }, (_, at) => at);

async function assertDrawn(chart: Chart, ...wanted: string[]): Promise<string[]> {
  const labels = await drawnText(chart);
  assert.deepEqual(
    wanted.filter((label) => !labels.includes(label)),
    [],
    labels.join(' | '),
  );
  return labels;
}

describe('describeColumn', () => {
  it('reads labels, units and formats from names', () => {
    const names =
      'mph mean_fare tip_share duration_min avg(tip) count_star() trips_per_day fare_per_mile rate_code log_fare';
    assert.deepEqual(
      names
        .split(' ')
        .map(describeColumn)
        .map(({ label, unit, format }) => `${label}|${unit}|${format}`),
      [
        'Speed|mph|decimal',
        'Mean fare|$|money',
        'Tip share||percent',
        'Duration|minutes|decimal',
        'Mean tip|$|money',
        'Count||count',
        'Trips per day||count',
        'Fare per mile|$|money',
        'Rate code||plain',
        'Log fare||decimal',
      ],
    );
    assert.equal(describeColumn('constructor').label, 'Constructor');
  });
});

describe('plot, of a table', () => {
  const speeds = range(48).map((at) => ({
    pickup_hour: at >> 1,
    is_weekend: at % 2 === 1,
    mph: 10 + at + 9 * (at % 2),
  }));
  const lines = { mark: 'line', x: 'pickup_hour', y: 'mph', color: 'is_weekend' } as const;

  it('gives units and words, and names lines at their ends', async () => {
    const chart = plot(speeds, { ...lines, rule: { y: 25, label: 'Limit' } });
    await assertDrawn(chart, 'Speed (mph)', 'Hour of pickup', '06:00', 'Weekend', 'Weekday', 'Limit');
    assert.match(JSON.stringify(chart.spec), /"legend":null/);
    assert.match(chart.alt, /highest is 66 mph \(23:00, Weekend\)/);
  });

  it('draws rows, Arquero tables and frames alike', () => {
    for (const data of [from(speeds), new DataFrame(speeds)]) assert.deepEqual(plot(data, lines), plot(speeds, lines));
  });

  it('has no legend of one', async () => {
    assert.ok(
      !(
        await drawnText(
          plot(
            speeds.filter((row) => row.is_weekend),
            lines,
          ),
        )
      ).includes('Weekend'),
    );
  });

  it('averages several rows at one x, and says so', async () => {
    const chart = plot(speeds, { ...lines, color: undefined });
    assert.deepEqual(
      drawnRows(chart).map(({ y }) => y),
      range(24).map((hour) => 15 + 2 * hour),
    );
    await assertDrawn(chart, 'Mean speed (mph)', 'Means of 48 rows.');
  });

  it('breaks a line at a missing month', () => {
    const months = [1, 2, 4].map((at) => ({ month: `2023-0${at}`, share: at / 10 }));
    const rows = drawnRows(plot(months, { mark: 'line', x: 'month', y: 'share' }));
    assert.deepEqual(
      rows.map(({ y }) => y),
      [0.1, 0.2, null, 0.4],
    );
  });

  it('lays long labels on their side, keeps the largest and counts the rest', async () => {
    const rows = range(200).map((at) => ({ 'a.b["c"]': `A long name ${at}`, "it's[0]": at }));
    const chart = plot(rows, { mark: 'bar', x: 'a.b["c"]', y: "it's[0]" });
    const names = (await drawnText(chart)).filter((label) => label.startsWith('A long'));
    assert.deepEqual(
      names,
      range(25).map((at) => `A long name ${199 - at}`),
    );
    assert.match(subtitleOf(chart), /175 rows outside the 25 largest of 200/);
    assert.deepEqual(plot(rows, { mark: 'bar', y: 'a.b["c"]', x: "it's[0]" }), chart);
  });

  it('counts each value in its bin or in the note', () => {
    const values = fc.array(
      fc.oneof(
        { weight: 30, arbitrary: fc.integer({ min: -900, max: 900 }).map((at) => at / 10) },
        fc.constantFrom(null, 1e9),
      ),
      { minLength: 5, maxLength: 600, size: 'max' },
    );
    const isCounted = (all: (number | null)[]) => {
      const chart = plot(
        all.map((v) => ({ v })),
        { mark: 'histogram', x: 'v' },
      );
      const bins = drawnRows(chart);
      for (const { x, end, y } of bins) {
        assert.equal(y, all.filter((v) => v !== null && v >= Number(x) && v < Number(end)).length);
      }
      const omitted = sumOf([...subtitleOf(chart).matchAll(/(\d+) rows?/g)], ([, rows]) => Number(rows));
      assert.equal(sumOf(bins, ({ y }) => Number(y)) + omitted, all.length);
    };
    fc.assert(fc.property(values, isCounted), { seed: 42, numRuns: 40 });
  });

  it('turns many points into a density', () => {
    const rows = range(20_000).map((at) => ({ a: Math.sin(at), b: Math.cos(at / 3) }));
    const cells = drawnRows(plot(rows, { mark: 'point', x: 'a', y: 'b' }));
    assert.ok(cells.length < 4000);
    assert.equal(
      sumOf(cells, ({ color }) => Number(color)),
      20_000,
    );
  });

  it('draws or refuses every mix of marks and columns', async () => {
    const row = (at: number) => ({
      name: at % 3 ? `n${at % 4}` : null,
      flag: at % 2 === 0,
      day: new Date(Date.UTC(2023, 0, 9 * at)),
      tiny: at === 2 ? null : (at - 3) * 1e-9,
      fare: at * 1e8,
      weekday: 1 + (at % 7),
      none: null,
    });
    const column = fc.constantFrom(...Object.keys(row(0)));
    const maybe = fc.option(column, { nil: undefined });
    const mark = fc.constantFrom('line', 'bar', 'point', 'histogram', 'heatmap');
    const options = fc.record({ mark, x: column, y: maybe, color: maybe, log: fc.constantFrom(false, false, true) });
    const charts = fc
      .sample(fc.tuple(fc.constantFrom(1, 9, 90), options), { seed: 42, numRuns: 50 })
      .flatMap(([size, given]) => {
        try {
          return { ...plot(range(size).map(row), given), title: JSON.stringify([size, given]) };
        } catch (error) {
          assert.ok(error instanceof InputError, `${JSON.stringify([size, given])}: ${String(error)}`);
          return [];
        }
      });
    assert.ok(charts.length > 10);
    for (const chart of charts) {
      assert.doesNotMatch(chart.alt, /NaN|undefined/, chart.title);
      await drawnText(chart);
    }
  });

  it('names what is wrong, and suggests the nearest', () => {
    const faults: [object, RegExp][] = [
      [{ colour: 'is_weekend' }, /Did you mean color\?/],
      [{ x: 'pickup_hours' }, /no column "pickup_hours". Did you mean pickup_hour\?/],
      [{ mark: 'lines' }, /Did you mean line\?/],
      [{ mark: 'histogram' }, /takes no y/],
      [{ rule: { y: 'high' } }, /Give a number/],
    ];
    for (const [change, message] of faults) assert.throws(() => plot(speeds, { ...lines, ...change }), message);
    assert.throws(() => plot([], lines), /no rows/);
  });
});

describe('the names of lines', () => {
  it('move apart no further than they must', () => {
    assert.deepEqual(spreadApart([0, 50, 52, 54, 100], 10), [0, 42, 52, 62, 100]);
  });
});
