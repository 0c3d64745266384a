import assert from 'node:assert/strict';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compare, type Comparison, openWorkspace } from 'taxilab';
import { dateOf, dayOf } from '#lib/core/days.js';
import { eventStudy } from '#lib/charts/event-study.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { beyond } from '#lib/models/compare/tails.js';
import { partsOf } from '#lib/notebook/shown.js';
import { stepsFrom } from '#lib/trips/trips.js';
import { assertAlike } from '../../support/assert.js';
import { assertRefused, taxilab, taxilabJson } from '../../support/cli.js';
import { needPython, needRealData, unavailable } from '../../support/needs.js';
import { scratchFolder } from '../../support/paths.js';
import { runPython } from '../../support/python.js';
import { silverWorkspace, type Trip } from '../../support/silver.js';
import { AT, madeUpCounts } from './made-up.js';

const at = '2023-03-13';
const treated = 'pickup_zone_id = 4';

/**
 * Ten weeks before and four after. Zone 4 goes from 20 trips a day to 30, all the new ones on its fast route, and its
 * fares rise by a tenth. No street is faster. Each day a meter in zone 7 is left running, for longer after the date.
 */
function shiftingTrips(): Trip[] {
  return Array.from({ length: 98 }, (_, day) => dateOf(dayOf('2023-01-02') + day)).flatMap((date) => {
    const some = (count: number, pickup_zone_id: number, dropoff_zone_id: number, duration_min: number, fare = 10) =>
      Array.from({ length: count }, (_, second): Trip => {
        const pickup_at = `${date} 12:00:${String(second).padStart(2, '0')}`;
        return {
          pickup_at,
          pickup_zone_id,
          dropoff_zone_id,
          duration_min,
          fare,
          tolls: second === 0 && date.endsWith('1') ? 7 : 0,
        };
      });
    const [rise, fast, left] = date >= at ? [1.1, 20, 900] : [1, 10, 300];
    return [
      ...some(10, 4, 12, 20, 20 * rise),
      ...some(fast, 4, 13, 5, 8 * rise),
      ...some(20, 7, 12, 10),
      ...some(1, 7, 13, left),
    ];
  });
}

describe('compare', () => {
  let trips: Workspace;
  before(async () => (trips = await silverWorkspace(shiftingTrips())));
  after(() => trips.close());

  it('counts trips against all others', async () => {
    const { effect, trusted, changes, days } = await compare(trips, { at, treated });
    assertAlike({ effect, changes }, { effect: 0.5, changes: { treated: 0.5, control: 0 } }, 1e-9);
    assert.deepEqual([trusted, days], [true, { before: 70, after: 28, leftOut: 0 }]);
  });

  it('is not moved by a shifting mix of routes, or by meters left running, as the plain design is by the mix', async () => {
    const found = await compare(trips, { at, treated, measure: 'speed_mph' });
    assert.ok(Math.abs(found.effect) < 1e-9 && found.trusted);
    assert.deepEqual([found.matchedOn, found.rows.leftOut], ['route and hour', 98]);
    // 6 and 24 mph, half and half and then one to two.
    assertAlike((await compare(trips, { at, treated, measure: 'speed_mph', plain: true })).effect, 18 / 15 - 1, 1e-9);
  });

  it('leaves out routes that are new, however many trips take them', async () => {
    const moved = shiftingTrips().map((trip) =>
      trip.duration_min === 5 && String(trip.pickup_at) >= at ? { ...trip, dropoff_zone_id: 24 } : trip,
    );
    const own = await silverWorkspace(moved);
    const found = await compare(own, { at, treated, measure: 'speed_mph' }).finally(() => own.close());
    assertAlike([found.effect, found.matchedOn, found.rows.leftOut], [0, 'route and hour', 98 + 28 * 20], 1e-9);
  });

  it('takes any measure of a trip or of a day, on a selection, with or without a control', async () => {
    const mine = stepsFrom(trips).derive({ cents: 'fare * 100' }).between('2023-02', '2023-03');
    const effectOf = async (measure: string, control?: string) =>
      (await compare(mine, { at, treated, measure, control })).effect;
    assertAlike([await effectOf('cents -- a comment'), await effectOf('avg(fare)', 'none')], [0.1, 0.1], 1e-9);
    assertAlike(await effectOf('sum(fare)'), (1.1 * 360) / 280 - 1, 1e-9);
  });

  it('takes a measure that is zero on most days', async () => {
    const { effect } = await compare(trips, {
      at,
      treated: 'pickup_zone_id = 4 AND dropoff_zone_id = 12',
      control: 'pickup_zone_id = 7 AND dropoff_zone_id = 12',
      measure: 'tolls',
    });
    assert.ok(Math.abs(effect) < 0.01, String(effect));
  });

  it('counts a trip of both groups as treated', async () => {
    const { effect, rows } = await compare(trips, { at, treated, control: 'dropoff_zone_id = 12' });
    assertAlike([effect, rows.inBoth], [0.5, 980], 1e-9);
  });

  it('refuses what has no answer, and says why', async () => {
    const refuses = (options: object, message: RegExp) =>
      assert.rejects(compare(trips, { at, treated, ...options }), message);
    await refuses({ at: '2025-01-05' }, /run from 2023-01-02 to 2023-04-09, so they have no day on or after/);
    await refuses({ at: '2023-02-30' }, /not a year, a month or a day/);
    await refuses({ treated: 'fare > 21' }, /treated group has nothing to measure before 2023-03-13/);
    await refuses({ treated: 'true' }, /control has nothing to measure\./);
    await refuses({ treated: 'is_weekend' }, /groups that have trips on the same days/);
    await refuses({ measure: 'fare - 30' }, /zero or less/);
    await refuses({ measure: 'fares' }, /Did you mean fare\?/);
    await refuses({ contol: 'true' }, /Did you mean control\?/);
  });

  it('shows itself, with its chart and checks', async () => {
    const found = await compare(trips, { at, treated });
    assert.deepEqual(
      (await partsOf([found])).map(({ kind }) => kind),
      ['markdown', 'markdown', 'markdown', 'chart', 'table'],
    );
    assert.equal(eventStudy(found).title, 'Trips: +50.0% against the control');
  });

  it('takes rows, and on the command line a file', async () => {
    const rows = madeUpCounts(1).days.map(({ date, treated, value }) => ({ date, treated, trips: value }));
    const [file, chart] = ['days.csv', 'study.svg'].map((name) => join(scratchFolder(), name));
    writeFileSync(file, ['date,treated,trips', ...rows.map((row) => Object.values(row).join())].join('\n'));
    const found = await taxilabJson<Comparison>([
      'compare',
      '--table',
      file,
      '--at',
      AT,
      '--treated',
      'treated',
      '--save',
      chart,
    ]);
    assert.deepEqual(found.placebos, (await compare(rows, { at: AT, treated: 'treated = true' })).placebos);
    assert.ok(found.low < 0.1 && found.high > 0.1 && existsSync(chart));
    assertRefused(
      await taxilab(['compare', '--table', file, '--at', '2030', '--treated', 'treated']),
      /no day on or after/,
    );
  });
});

describe('compare, on real records', () => {
  it("gives statsmodels' estimates from the daily congestion file", async function () {
    const file = join(needRealData(this), '..', 'context', 'congestion', 'daily_cbd_vs_control_2024_2026-04.csv');
    if (!existsSync(file)) unavailable(this, `no ${file}`);
    const options = { at: '2025-01-05', treated: 'treated' };
    const tails = [
      [2.8, 4],
      [-1, 10],
      [2, 30],
      [3, 700],
    ];
    const expected = runPython(needPython(this, 'statsmodels'), 'compare.py', { file, ...options, tails }) as {
      plain: number;
      seasonal: number;
      tails: number[];
    };
    const [plain, seasonal] = [
      await compare(file, { ...options, plain: true }),
      await compare(file, { ...options, weeks: 52 }),
    ];
    assertAlike([plain.effect, seasonal.effect], [expected.plain, expected.seasonal], 1e-9);
    assert.deepEqual([plain.effect.toFixed(4), plain.low < 0, plain.trusted], ['0.0094', true, false]);
    // The tails are an approximation.
    assert.ok(tails.every(([t, freedom], index) => Math.abs(beyond(t, freedom) / expected.tails[index] - 1) < 0.05));
  });

  it('finds effects planted in green trips', async function () {
    const data = join(needRealData(this), 'green-2023', '*-0[1-6].parquet');
    const trips = await openWorkspace({ out: scratchFolder(), data });
    try {
      const options = { at: '2023-04-17', treated: 'pickup_zone_id % 2 = 0' };
      const hit = `${options.treated} AND pickup_at >= DATE '${options.at}'`;
      const fewer = await compare(trips.where(`NOT (${hit} AND trip_hash % 4 = 0)`), options);
      const slower = await compare(trips, {
        ...options,
        measure: `duration_min * CASE WHEN ${hit} THEN 1.1 ELSE 1 END`,
      });
      assert.ok(fewer.low < -0.25 && -0.25 < fewer.high && fewer.high < 0 && fewer.trusted, JSON.stringify(fewer));
      assert.ok(slower.low < 0.1 && 0.1 < slower.high && slower.low > 0 && slower.trusted, JSON.stringify(slower));
    } finally {
      await trips.close();
    }
  });
});
