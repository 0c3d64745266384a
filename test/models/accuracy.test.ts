import assert from 'node:assert/strict';
import { join } from 'node:path';
import type { Workspace } from '#lib/lake/workspace.js';
import { openWorkspace } from '#lib/lake/open-workspace.js';
import { withTripFiles } from '#lib/lake/with-trip-files.js';
import { isFeatureName, tripFeature } from '#lib/models/features/features.js';
import { INPUT_NAMES, readTrips } from '#lib/models/features/trip-columns.js';
import { predictFile } from '#lib/models/serving/predict-file.js';
import { loadModels } from '#lib/models/serving/saved-models.js';
import { FareStudy } from '#lib/chapters/regression/studies/study.js';
import type { ModelChoice } from '#lib/models/targets.js';
import { fitLearner, scorePart } from '#lib/models/training/learners.js';
import { trainModels } from '#lib/models/training/train.js';
import { featuresOf } from '#lib/models/trip-model.js';
import { meterFareSql } from '#lib/tlc/tariff.js';
import { sqlRows } from '../support/models.js';
import { needRealData } from '../support/needs.js';
import { scratchFolder } from '../support/paths.js';

const ORDINARY = 'fare BETWEEN 3 AND 200 AND distance_miles BETWEEN 0.1 AND 100 AND duration_min BETWEEN 1 AND 180';

type Score = Record<'trips' | 'priced' | 'rmse' | 'mae' | 'coverage', number>;

// The bounds are what tuned LightGBM reaches by the same method, or better: see docs/models.md.
describe('models trained on green 2023, on the ordinary trips of January 2025', function () {
  this.timeout(600_000);
  let workspace: Workspace | undefined;
  let data: string;
  before(async function () {
    const folder = needRealData(this);
    data = join(folder, 'green-other', 'green_tripdata_2025-01.parquet');
    workspace = await openWorkspace({ out: scratchFolder(), data: join(folder, 'green-2023') });
  });
  after(() => workspace?.close());

  const priced = new Map<string, string>();

  /** The file that `predict --data` writes with the chosen model. */
  async function price(choice: ModelChoice, file = data): Promise<string> {
    assert.ok(workspace);
    const [out, key] = [workspace.dir, JSON.stringify([choice, file])];
    const save = priced.get(key) ?? join(scratchFolder(), 'priced.parquet');
    if (priced.has(key)) return save;
    if (file === data) await trainModels(workspace, choice);
    await predictFile(await loadModels({ out, ...choice }), { out, data: file, save });
    priced.set(key, save);
    return save;
  }

  async function score(choice: ModelChoice, column: string, where = 'true'): Promise<Score> {
    const save = await price(choice);
    const [result] = await sqlRows<Score>(
      `SELECT count(*) AS trips, count(prediction) AS priced, sqrt(avg((prediction - ${column}) ** 2)) AS rmse,
         avg(abs(prediction - ${column})) AS mae, avg((${column} BETWEEN low AND high)::INTEGER) AS coverage
       FROM '${save}' WHERE ${ORDINARY} AND ${where}`,
    );
    assert.equal(result.priced, result.trips);
    assert.ok(result.coverage >= 0.88 && result.coverage <= 0.94, JSON.stringify(result));
    return result;
  }

  it('price the fare after the trip', async () => {
    const { trips, rmse, mae } = await score({}, 'fare');
    assert.equal(trips, 44_691);
    assert.ok(rmse <= 2.48 && mae <= 0.8, `RMSE ${rmse}, MAE ${mae}`);
  });

  it('hold nine fares in ten in every band of distance, and are no worse than the meter on any of its rates', async () => {
    const trips = `'${await price({})}' WHERE ${ORDINARY}`;
    const bands = await sqlRows<{ held: number }>(
      `SELECT avg((fare BETWEEN low AND high)::INTEGER) AS held FROM ${trips}
       GROUP BY distance_miles < 1, distance_miles < 2, distance_miles < 5, distance_miles < 10`,
    );
    assert.ok(bands.length === 5 && bands.every(({ held }) => held >= 0.88 && held <= 0.93), JSON.stringify(bands));
    const rates = await sqlRows<Record<'model' | 'meter', number>>(
      `SELECT sqrt(avg((prediction - fare) ** 2)) AS model, sqrt(avg((${meterFareSql()} - fare) ** 2)) AS meter
       FROM ${trips} AND rate_code <= 4 GROUP BY rate_code`,
    );
    // The model reads miles and minutes as float32.
    assert.ok(rates.length === 4 && rates.every(({ model, meter }) => model <= meter + 1e-4), JSON.stringify(rates));
  });

  it('quote the bill, and the minutes to allow', async () => {
    const [quotes] = await sqlRows<Record<'bills' | 'rmse' | 'pinball' | 'onTime', number>>(
      `SELECT count(bill) AS bills, sqrt(avg((bill - total + tip) ** 2)) AS rmse,
         avg(greatest(0.9 * (duration_min - minutes_to_allow), 0.1 * (minutes_to_allow - duration_min))) AS pinball,
         avg((duration_min <= minutes_to_allow)::INTEGER) AS "onTime"
       FROM '${await price({ preTrip: true })}' WHERE ${ORDINARY}`,
    );
    const { bills, rmse, pinball, onTime } = quotes;
    assert.ok(
      bills === 44_691 && rmse <= 6.2 && pinball <= 1.085 && onTime >= 0.88 && onTime <= 0.93,
      JSON.stringify(quotes),
    );
  });

  it('give the surcharges and fees of 2025 to the cent', async () => {
    const yellow = join(data, '..', '..', 'yellow-other', 'yellow_2025-02_sample_5k.parquet');
    for (const [file, least] of [
      [data, 0.9],
      [yellow, 0.94],
    ] as const) {
      // One vendor counts some charges twice among its columns, so only the total tells what was paid.
      const [{ exact }] = await sqlRows<{ exact: number }>(
        `SELECT avg((abs(total - tip - fare - tolls - bill_surcharges) < 0.005)::INTEGER) AS exact
         FROM '${await price({ preTrip: true }, file)}' WHERE rate_code IN (1, 2) AND fare > 0`,
      );
      assert.ok(exact >= least, `${exact} of ${file}`);
    }
  });

  it("come within 2% of LightGBM's 3.14 at the studies' features and settings", async () => {
    assert.ok(workspace);
    const experiment = await new FareStudy(workspace).experiment('none');
    const predictor = await fitLearner(experiment, { kind: 'boosted', trees: 50, maxDepth: 10 });
    const trips = await withTripFiles({ data, out: workspace.dir }, ({ engine }) =>
      readTrips(engine, INPUT_NAMES, { from: 'trips', where: ORDINARY }),
    );
    const names = experiment.all.data.features.map(({ name }) => name).filter(isFeatureName);
    const { rmse } = await scorePart(predictor, {
      trips,
      data: featuresOf({ features: names.map((name) => tripFeature(name)) }, trips),
      actual: trips.columns.fare,
    });
    assert.ok(rmse <= 3.14 * 1.02, `RMSE ${rmse}`);
  });

  const others = [
    ['the fare before the trip', { preTrip: true }, 'fare', 'true', 6.13],
    ['the duration', { target: 'duration' }, 'duration_min', 'true', 6.47],
    ['the card tip', { target: 'tip' }, 'tip', 'payment_type = 1', 2.59],
  ] as const;
  for (const [what, choice, column, where, bound] of others) {
    it(`predict ${what}`, async () => {
      const { rmse } = await score(choice, column, where);
      assert.ok(rmse <= bound, `RMSE ${rmse}`);
    });
  }
});
