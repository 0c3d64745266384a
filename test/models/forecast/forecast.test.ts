import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { backtest, forecast, type Forecast, openWorkspace, unusualDays } from 'taxilab';
import { sumOf } from '#lib/trips/groups.js';
import { assertClose } from '../../support/assert.js';
import { taxilab, taxilabJson } from '../../support/cli.js';
import { scratchFolder } from '../../support/paths.js';
import { smallSample } from '../../support/small-sample.js';
import { type Cell, cellOf, daysFrom, madeUp, madeUpWeather, usual } from './made-up.js';

type Ahead = Record<'zone' | 'rides' | 'low' | 'high', number> & { at: string };

const rowsOf = ({ table }: Forecast) => table.objects() as Ahead[];

/** The forecast of the hours that start so, over their ordinary mean. */
function ratioOn(result: Forecast, start = ''): number {
  const rows = rowsOf(result).filter(({ at }) => at.startsWith(start));
  return sumOf(rows, ({ rides }) => rides) / sumOf(rows, ({ at, zone }) => usual(cellOf(at, zone)));
}

describe('forecast, of a table', () => {
  it('finds the means, under the table’s own names, and its series add up', async () => {
    const result = await forecast(madeUp('2023-04-01', 120), { days: 10 });
    const rows = rowsOf(result);
    assert.deepEqual(result.table.columnNames(), ['zone', 'at', 'rides', 'low', 'high']);
    assert.deepEqual([rows.length, rows[0].at, rows.at(-1)?.at], [480, '2023-07-30 00:00:00', '2023-08-08 23:00:00']);
    for (const { at, zone, rides, low, high } of rows) {
      const mean = usual(cellOf(at, zone));
      assertClose(rides, mean, Math.sqrt(mean), at);
      assert.ok(low < mean && mean < high, at);
    }
    for (const { at, rides } of result.total.objects() as Ahead[]) {
      assertClose(
        rides,
        sumOf(
          rows.filter((row) => row.at === at),
          (row) => row.rides,
        ),
        1e-6,
      );
    }
    assertClose(
      sumOf(result.summary.array('rides'), Number),
      sumOf(rows, ({ rides }) => rides),
      1e-6,
    );
  });

  it('takes a missing month for a gap, and starts after the last whole day', async () => {
    const isMissing = ({ day, hour }: Cell) =>
      (day >= '2023-07-10' && day < '2023-08-10') || (day === '2023-08-13' && hour > 9);
    const result = await forecast(madeUp('2023-04-01', 135, (cell) => Number(!isMissing(cell))));
    assert.equal(rowsOf(result)[0].at, '2023-08-13 00:00:00');
    assertClose(ratioOn(result), 1, 0.03);
    assert.match(result.notes.join(), /31 days without records/);
  });

  it('passes over a few trips that spill past the end', async () => {
    const spill = ['01', '09', '23'].map((hour) => ({ at: `2023-05-01 ${hour}:00:00`, zone: 1, rides: 20 }));
    assert.equal(rowsOf(await forecast([...madeUp('2023-04-01', 30), ...spill]))[0].at, '2023-05-01 00:00:00');
  });

  it('takes no other measure for a series, and no late series for growth', async () => {
    const rows = daysFrom('2023-07-10', 50).flatMap((day, at) => [
      { day, line: 'a', fare: at, trips: 100 },
      { day, line: 'b', fare: at + 0.5, trips: at < 35 ? null : 50 },
    ]);
    const { table } = await forecast(rows, { days: 1 });
    assert.deepEqual(table.array('line'), ['a', 'b']);
    assert.deepEqual(table.array('trips').map(Math.round), [100, 50]);
  });

  it('believes zeros that are written, and follows a collapse that lasts', async () => {
    const rows = madeUp('2023-04-01', 40).map((row) => (row.at >= '2023-04-20' ? { ...row, rides: 0 } : row));
    const result = await forecast(rows);
    assert.equal(rowsOf(result)[0].at, '2023-05-11 00:00:00');
    assertClose(ratioOn(result), 0, 0.15);
  });

  it('repeats last year’s holiday on its new weekday, and doesn’t carry it into the next weeks', async () => {
    const rows = madeUp('2022-05-01', 439, ({ day }) => (day.endsWith('07-04') ? 0.4 : 1));
    const before = await forecast(rows.filter(({ at }) => at < '2023-07-03'));
    assertClose(ratioOn(before, '2023-07-04'), 0.4, 0.07);
    assertClose(ratioOn(before, '2023-07-03'), 1, 0.05);
    assertClose(ratioOn(await forecast(rows.filter(({ at }) => at < '2023-07-05')), '2023-07-11'), 1, 0.04);
  });

  it('repeats a holiday that was the first day of the records', async () => {
    const rows = madeUp('2023-01-01', 365, ({ day, hour }) => (day === '2023-01-01' && hour < 3 ? 8 : 1));
    const result = await forecast(rows, { days: 1 });
    assertClose(ratioOn(result, '2024-01-01 01'), 8, 3);
    assert.doesNotMatch(result.notes.join(), /no precedent/);
  });

  it('takes the finest times, and reads the weather files that a workspace does', async () => {
    const rows = madeUp('2023-04-01', 8).map(({ at, zone, rides }) => ({ date: at.slice(0, 10), at, rides, zone }));
    const weather = join(scratchFolder(), 'noaa.csv');
    writeFileSync(weather, '"STATION","DATE","PRCP"\n"USW00094728","2023-04-02","0.50"\n');
    const { table, notes } = await forecast(rows, { weather, weatherUnits: 'standard' });
    assert.deepEqual(table.columnNames(), ['zone', 'at', 'rides', 'low', 'high']);
    assert.match(notes.join(), /or for too few earlier ones/);
  });

  it('skips and doubles an hour when the clocks change, but only in New York', async () => {
    const autumn = madeUp('2023-10-01', 33);
    assertClose(ratioOn(await forecast(autumn), '2023-11-05 01'), 2, 0.5);
    assertClose(ratioOn(await forecast(autumn, { newYork: false }), '2023-11-05 01'), 1, 0.25);
    assert.equal(ratioOn(await forecast(madeUp('2023-02-20', 18)), '2023-03-12 02'), 0);
  });

  it('follows the weather where it is given, and assumes the mean elsewhere', async () => {
    const ahead = [
      { day: '2023-07-30', rain_mm: 20 },
      { day: '2023-07-31', rain_mm: 0 },
    ];
    const weather = [...madeUpWeather('2023-04-01', 120), ...ahead];
    const wet = new Set(weather.flatMap(({ day, rain_mm }) => (rain_mm > 0 ? day : [])));
    const rows = madeUp('2023-04-01', 120, ({ day }) => (wet.has(day) ? 1.3 : 1));
    const [result, without] = [await forecast(rows, { weather }), await forecast(rows)];
    assertClose(ratioOn(result, '2023-07-30') / ratioOn(result, '2023-07-31'), 1.3, 0.1);
    assert.equal(ratioOn(result, '2023-08'), ratioOn(without, '2023-08'));
    assert.match(result.notes.join(' '), /2 days as certain\. For the other days, the mean/);
  });

  it('takes days, and says when the history is short', async () => {
    const days = daysFrom('2023-04-03', 14).map((day, at) => ({ day, n: at % 7 < 5 ? 1000 : 500 }));
    const { table, notes } = await forecast(days);
    assert.deepEqual(table.array('day'), daysFrom('2023-04-17', 7));
    table.array('n').forEach((n: number, at) => {
      assertClose(n, days[at].n, 1);
    });
    assert.match(notes.join(), /14 days to learn from, it uses seasonal levels alone/);
    await assert.rejects(forecast(days.slice(0, 6)), { name: 'LacksData', message: /a whole week/ });
  });

  it('refuses what it can’t read, and says why', async () => {
    const rows = madeUp('2023-04-01', 8);
    const cases: [unknown, object, RegExp][] = [
      [5, {}, /trips, or a table of counts/],
      [[{ n: 1 }], {}, /None of the columns n holds times/],
      [rows, { count: 'ride' }, /Did you mean rides/],
      [rows.map((row) => ({ ...row, cabs: row.rides + 1 })), {}, /could be in rides or cabs/],
      [rows, { days: 400 }, /from 1 to 91/],
      [rows, { weather: [{ rain: 1 }] }, /rain_mm/],
      [[...rows, { at: '2023-02-30', zone: 1, rides: 1 }], {}, /Row 385 has "2023-02-30" for at/],
      [[...rows, { at: '2023-04-01', zone: 1, rides: -1 }], {}, /Row 385 has -1 for rides/],
      [[...rows, { at: '2023-04-01 08:00:07', zone: 1, rides: 1 }], {}, /even steps/],
    ];
    for (const [from, options, message] of cases) await assert.rejects(forecast(from as [], options), { message });
  });
});

describe('backtest', () => {
  const rows = madeUp('2023-05-01', 140, ({ day }) => (day === '2023-08-23' ? 0.5 : 1));

  it('scores the simple methods as arithmetic does, finds the worst week, and holds 90%', async () => {
    const { summary, weeks, coverage } = await backtest(rows, { weeks: 6 });
    const week = 2 * 168;
    const rmseOf = (decay: number) => {
      const errors = [...rows.keys()].slice(-6 * week).map((at) => {
        const ages = Array.from({ length: Math.floor(at / week) }, (_, age) => age);
        return (
          sumOf(ages, (age) => decay ** age * rows[at - (age + 1) * week].rides) / sumOf(ages, (age) => decay ** age) -
          rows[at].rides
        );
      });
      return Math.sqrt(sumOf(errors, (error) => error ** 2) / errors.length);
    };
    const [ours, smoothing, lastWeek] = summary.array('rmse') as number[];
    assertClose(smoothing, rmseOf(0.8), 1e-4);
    assertClose(lastWeek, rmseOf(0), 1e-4);
    assert.ok(ours < smoothing);
    assert.equal(weeks.objects().find(({ rank }) => rank === 'worst')?.week, '2023-08-21');
    assertClose(Number(coverage.object(0).share), 0.9, 0.03);
  });

  it('knows nothing of a week when it forecasts it', async () => {
    const changed = rows.map((row) => (row.at >= '2023-09-11' ? { ...row, rides: 3 * row.rides } : row));
    const [one, other] = [await backtest(rows, { weeks: 2 }), await backtest(changed, { weeks: 2 })];
    for (const column of ['forecast', 'low', 'high'])
      assert.deepEqual(one.total.array(column), other.total.array(column));
  });
});

describe('unusualDays', () => {
  it('finds nothing in noise', async () => {
    assert.equal((await unusualDays(madeUp('2023-01-01', 200))).numRows(), 0);
  });

  it('merges days into spells, and names only a cause that pushes their way', async () => {
    const planted: Record<string, number> = {
      '2023-05-29': 1.3,
      '2023-07-03': 0.7,
      '2023-07-04': 0.5,
      '2023-08-09': 0.8,
      '2023-08-16': 1.2,
    };
    const isFair = ({ day, zone }: Cell) => zone === 2 && day >= '2023-06-06' && day <= '2023-06-08';
    const rows = madeUp('2023-04-01', 170, (cell) => planted[cell.day] ?? (isFair(cell) ? 1.45 : 1));
    const weather = ['2023-08-09', '2023-08-16'].map((day) => ({ day, rain_mm: 90 }));
    const spells = (await unusualDays(rows, { weather, most: 4 })).objects();
    assert.deepEqual(
      spells.map(({ place, from, days, cause }) => [place, from, days, cause].join()),
      [
        ',2023-07-03,2,Independence Day',
        ',2023-05-29,1,',
        ',2023-08-09,1,rain (90 mm)',
        ',2023-08-16,1,',
        '2,2023-06-06,3,',
      ],
    );
    assertClose(Number(spells[0].change), -0.4, 0.03);
  });
});

describe('taxilab forecast and unusual', () => {
  let out: string;

  before(async () => {
    out = scratchFolder();
    await (await openWorkspace({ out, data: await smallSample() })).close();
  });

  it('saves every zone and hour after a selection, at about its rate', async () => {
    const file = join(scratchFolder(), 'ahead.csv');
    const { stdout } = await taxilab(['forecast', '--out', out, '--to', '2023-03', '--days', '14', '--save', file]);
    const [header, ...lines] = readFileSync(file, 'utf8').trim().split('\n');
    const rows = lines.map((line) => line.split(','));
    assert.equal(header, 'service,pickup_zone_id,pickup_at,trips,low,high');
    assert.equal(rows.length, 14 * 24 * new Set(rows.map((row) => row[1])).size);
    assert.deepEqual([rows[0][2], rows.at(-1)?.[2]], ['2023-04-01 00:00:00', '2023-04-14 23:00:00']);
    assertClose(sumOf(rows, (row) => Number(row[3])) / 14, 2400 / 365, 2);
    assert.match(stdout, /Sat 2023-04-01[^]*synthetic trips[^]*Saved [\d,]+ rows/);
  });

  it('lists no spell in a thin sample, and refuses too few days', async () => {
    assert.deepEqual(await taxilabJson(['unusual', '--out', out]), []);
    const { code, stderr } = await taxilab(['forecast', '--out', out, '--to', '2023-01-04']);
    assert.equal(code, 2);
    assert.match(stderr, /needs green trips over a whole week/);
  });
});
