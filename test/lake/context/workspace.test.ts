import assert from 'node:assert/strict';
import { readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { LacksData } from '#lib/core/errors.js';
import { ingest } from '#lib/lake/ingest.js';
import type { WorkspaceOptions } from '#lib/lake/options.js';
import { writeSample } from '#lib/lake/write-sample.js';
import { fit } from '#lib/models/fit.js';
import { openWorkspace, type OpenTrips } from '#lib/workbench.js';
import { scratchFolder } from '../../support/paths.js';
import { csvOf, listening, saveFile, trips } from '../fixtures.js';

const daily = (inches: string) => `"STATION","DATE","PRCP"\n"USW00094728","2023-01-16","${inches}"\n`;
const TOTALS = 'Month/Year,License Class,Trips Per Day,Farebox Per Day\n2023-01,Yellow,"1,200","24,000"\n';

async function opened<Result>(
  options: WorkspaceOptions & { where?: string },
  use: (trips: OpenTrips) => Result | Promise<Result>,
) {
  const workspace = await openWorkspace({ threads: 1, ...options });
  try {
    return await use(workspace);
  } finally {
    await workspace.close();
  }
}

const rainOf = (options: WorkspaceOptions) => opened(options, ({ context }) => context.weather.days.at(0)?.rain_mm);

describe('a workspace’s weather and totals', () => {
  const folderOfTrips = () => join(saveFile(csvOf(trips(70))), '..');

  it('may be absent, and holidays are joined all the same', () =>
    opened({ out: scratchFolder(), data: folderOfTrips() }, async (all) => {
      const joined = all.withContext().withContext();
      assert.deepEqual(
        (await joined.sql('SELECT holiday, holiday_kind, rain_mm, count(*) AS n FROM trips GROUP BY ALL')).objects(),
        [{ holiday: 'Martin Luther King Day', holiday_kind: 'federal', rain_mm: null, n: 70 }],
      );
      await assert.rejects(all.weather(), LacksData);
      await assert.rejects(joined.known('rain_mm').sql('SELECT 1'), /--weather/);
    }));

  it('can be named in a selection, as the congestion zones can, and a query is told where they are', () =>
    opened({ out: scratchFolder(), data: folderOfTrips(), where: "holiday_kind = 'federal'" }, async (some) => {
      assert.equal(await some.count(), 70);
      assert.equal(await some.where('161 IN (SELECT zone_id FROM congestion_zones)').count(), 70);
      assert.equal(await some.where('74 IN (SELECT zone_id FROM congestion_zones)').count(), 0);
      await assert.rejects(some.sql('SELECT rain_mm FROM silver'), /JOIN weather ON day.*withContext/);
    }));

  it('are remembered, follow their files and outlive them, with no new ingest', async () => {
    const [out, data, task] = [scratchFolder(), folderOfTrips(), listening()];
    await ingest({ out, data });
    const manifest = () => [statSync(join(out, 'taxilab.json')).mtimeMs, readFileSync(join(out, 'taxilab.json'))];
    const keys = () =>
      opened({ out }, async (all) => [all.context.fingerprint, (await all.withContext().resolve()).selection?.key]);
    const [before, weather] = [manifest(), saveFile(daily('0.25'), 'park.csv')];
    assert.equal(await rainOf({ out, data, weather, totals: saveFile(TOTALS, 'tlc.csv'), ...task }), 6.35);
    assert.match(task.heard.join(), /The weather lacks 30 days of the trips' months, in 2023-01/);
    const first = await keys();
    saveFile(daily('1.25'), 'park.csv', join(weather, '..'));
    assert.ok((await keys()).every((key, at) => key !== first[at]));
    await assert.rejects(rainOf({ out, weather: saveFile(TOTALS) }), /not a weather file/);
    await assert.rejects(rainOf({ out, totals: weather }), /not TLC's monthly report/);
    await assert.rejects(rainOf({ out, weather: join(out, 'none') }), /no such file.*--weather/);
    rmSync(weather);
    assert.equal(await rainOf({ out }), 31.75);
    assert.deepEqual(await opened({ out }, ({ context }) => context.totals), [
      { month: '2023-01', service: 'yellow', tripsPerDay: 1200, fareboxPerDay: 24_000 },
    ]);
    assert.deepEqual(manifest(), before);
  });

  it('are found among the data or beside it, under any name, and are never taken for trips', async () => {
    const [out, data] = [scratchFolder(), folderOfTrips()];
    await ingest({ out, data });
    const weather = saveFile(daily('0.25'), 'weather/3625123.csv', data);
    saveFile(TOTALS, 'data_reports_monthly.csv', data);
    saveFile('STATION,DATE,PRCP\nUSW00094728,2023-01,111.5', 'USW00094728.csv', data);
    const task = listening();
    assert.equal(await rainOf({ out, ...task }), 6.35);
    assert.deepEqual(
      task.heard.map((message) => /summary of each month|lacks 30 days/.exec(message)?.[0]),
      ['summary of each month', 'lacks 30 days'],
    );
    for (const named of [data, join(data, 'yellow.csv'), join(data, '*.csv')]) {
      const found = await opened({ out, data: named }, ({ context, intake }) => [
        context.weather.files,
        context.totals.length,
        intake.skipped,
      ]);
      assert.deepEqual(found, [['3625123.csv'], 1, []]);
    }
    await assert.rejects(ingest({ out, data: weather }), /holds weather, not trips/);
    rmSync(weather);
    await ingest({ out });
    assert.equal(await rainOf({ out }), undefined);
  });

  it('join each trip to its hour and day, and are tables in SQL', () => {
    const weather = [
      saveFile(daily('0.25')),
      saveFile('hour,hour_rain_mm\n2023-01-16 09:00,1.5\n2023-01-16 10:00,3\n'),
    ];
    return opened({ out: scratchFolder(), data: folderOfTrips(), weather }, async (all) => {
      const sql = 'SELECT pickup_hour, rain_mm, hour_rain_mm, count(*) AS n FROM trips GROUP BY ALL ORDER BY 1';
      assert.deepEqual((await all.withContext().sql(sql)).objects(), [
        { pickup_hour: 8, rain_mm: 6.35, hour_rain_mm: null, n: 60 },
        { pickup_hour: 9, rain_mm: 6.35, hour_rain_mm: 1.5, n: 10 },
      ]);
      assert.deepEqual(
        (await all.weather('hour')).objects(),
        await all.query('SELECT * FROM hourly_weather ORDER BY hour'),
      );
      assert.deepEqual(await all.query('SELECT holiday, rain_mm FROM weather JOIN holidays USING (day)'), [
        { holiday: 'Martin Luther King Day', rain_mm: 6.35 },
      ]);
    });
  });

  it('come with synthetic trips, which follow them, and can be a model’s features', async () => {
    const [out, dir] = [scratchFolder(), scratchFolder()];
    await writeSample({ dir, rows: 12_000 });
    await opened({ out, data: dir }, async (all) => {
      assert.ok(all.context.weather.synthetic);
      const [{ wet, christmas }] = await all.query<Record<string, number>>(`
        WITH hours AS (
          SELECT hour, day, hour_rain_mm, count(pickup_at) AS n FROM hourly_weather
          LEFT JOIN silver ON date_trunc('hour', pickup_at) = hour WHERE hour(hour) BETWEEN 12 AND 21 GROUP BY ALL)
        SELECT avg(n) FILTER (hour_rain_mm >= 1) / avg(n) FILTER (hour_rain_mm = 0) AS wet,
          avg(n) FILTER (day = '2023-12-25') / avg(n) AS christmas FROM hours`);
      assert.ok(wet > 1.1 && wet < 1.35 && christmas < 0.6, `${wet} and ${christmas}`);

      const planted = all
        .between('2023-06', '2023-07')
        .withContext()
        .derive({ y: 'high_c + 50 * (holiday IS NOT NULL)::INT' });
      const model = await fit(planted, { name: 'y', target: 'y', features: ['holiday_kind', 'high_c'] });
      const later = await model.predict([
        { pickup_at: '2026-07-04 12:00', high_c: 28 },
        { pickup_at: '2026-07-07 12:00', high_c: 28 },
      ]);
      const [holiday, plain] = later.array('prediction') as number[];
      assert.ok(holiday - plain > 40, `${holiday} and ${plain}`);
    });
    saveFile(csvOf(trips(5)), 'own.csv', dir);
    assert.equal(await rainOf({ out, data: join(dir, 'own.csv') }), undefined);
  });
});
