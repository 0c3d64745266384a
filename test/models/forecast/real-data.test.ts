// The figures of docs/forecast.md. The settings were chosen on weeks before these.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { backtest, type Row, unusualDays } from 'taxilab';
import { openDuckDb } from '#lib/engine/duckdb.js';
import type { Engine } from '#lib/engine/engine.js';
import { assertClose } from '../../support/assert.js';
import { needRealData, unavailable } from '../../support/needs.js';

describe('forecasts and unusual days of real counts', function () {
  this.timeout(120_000);
  let engine: Engine;
  let data: string;
  let context: string;
  let weather: Row[];
  const text = (...path: string[]) => engine.dialect.text(join(...path));
  const green = (years: string) => `(SELECT lpep_pickup_datetime AS t, PULocationID AS zone
    FROM read_parquet(${text(data, `green-${years}`, '*.parquet')}, union_by_name = true)
    WHERE fare_amount > 0 AND year(t) IN (2022, 2023))`;

  before(async function () {
    engine = await openDuckDb({ threads: 1, memoryBytes: 2 ** 29 });
    data = needRealData(this);
    context = join(data, '..', 'context');
    if (!existsSync(join(context, 'counts'))) unavailable(this, 'no folder context beside the real trips');
    weather = await engine.query(`SELECT "DATE" AS day, PRCP * 25.4 AS rain_mm, SNOW * 25.4 AS snow_mm,
      (TMAX - 32) / 1.8 AS high_c FROM ${text(context, 'weather', 'cdo_central_park_2009_2024-02.csv')}`);
  });

  after(() => engine.close());

  /** The two simple methods give the peers' figures, which shows that the counts and weeks are the same. */
  async function assertBeats(
    counts: Row[],
    weeks: number,
    peers: Record<'lastWeek' | 'smoothing' | 'trees' | 'withWeather', number>,
  ) {
    for (const withWeather of [false, true]) {
      const { summary, coverage } = await backtest(counts, { weeks, weather: withWeather && weather });
      const [ours, smoothing, lastWeek] = summary.array('rmse') as number[];
      assertClose(smoothing, peers.smoothing, peers.smoothing / 1000);
      assertClose(lastWeek, peers.lastWeek, peers.lastWeek / 1000);
      assert.ok(ours < (withWeather ? peers.withWeather : peers.trees), `RMSE ${ours}`);
      for (const { of, share } of coverage.objects()) {
        // Intervals don't narrow for weather that is known, and a whole day gains most from knowing it.
        if (withWeather && of === 'daily total') assert.ok(share > 0.85);
        else assertClose(Number(share), 0.9, 0.05, String(of));
      }
    }
  }

  it('beat LightGBM on 42 zones of green cabs, in the 12 weeks from 2023-10-09', async () => {
    const zones = await engine.query(`SELECT zone FROM ${green('2023')} WHERE t >= '2023-06-19' AND t < '2023-10-09'
      GROUP BY zone HAVING count(*) >= 5 * 112`);
    const counts =
      await engine.query(`SELECT date_trunc('hour', t) AS hour, zone, count(*) AS trips FROM ${green('202[23]')}
      WHERE zone IN (${zones.map(({ zone }) => zone).join()}) GROUP BY ALL`);
    await assertBeats(counts, 12, { lastWeek: 2.395, smoothing: 1.876, trees: 1.724, withWeather: 1.716 });
  });

  it('beat LightGBM on three services in Manhattan, in the 52 weeks from 2023-01-02', async () => {
    const file = text(context, 'counts', 'manhattan_hourly_yellow_uber_lyft_2019_2024-08.parquet');
    const counts =
      await engine.query(`UNPIVOT (SELECT CAST(datetime AS TIMESTAMP) AS hour, yellow, uber, lyft FROM ${file}
      WHERE datetime >= '2021-07-01' AND datetime < '2024-01-01') ON yellow, uber, lyft INTO NAME service VALUE trips`);
    await assertBeats(counts, 52, { lastWeek: 946, smoothing: 787, trees: 627, withWeather: 612 });
  });

  it('touch all five of Numenta’s windows with ten spells, and name the blizzard', async () => {
    const spells = (await unusualDays(join(context, 'counts', 'nab_nyc_taxi.csv'), { weather })).objects();
    const labels = JSON.parse(readFileSync(join(context, 'counts', 'nab_combined_windows.json'), 'utf8')) as Record<
      string,
      string[][]
    >;
    const touching = labels['realKnownCause/nyc_taxi.csv'].map(([start, end]) =>
      spells.find(({ from, to }) => from <= end.slice(0, 10) && to >= start.slice(0, 10)),
    );
    assert.ok(spells.length <= 10);
    assert.deepEqual(touching.map(Boolean), [true, true, true, true, true]);
    assert.equal(touching[4]?.cause, 'snow');
  });

  it('find the US Open in Flushing Meadows, and don’t put it down to Labor Day', async () => {
    const counts = await engine.query(
      `SELECT CAST(t AS DATE) AS day, zone, count(*) AS trips FROM ${green('2023')} WHERE year(t) = 2023 GROUP BY ALL`,
    );
    const first = (await unusualDays(counts)).objects().find(({ place }) => place !== null);
    assert.deepEqual([first?.place, first?.cause], ['93', null]);
    assert.ok(first && first.from <= '2023-08-28' && first.to >= '2023-09-08' && first.days <= 21);
  });
});
