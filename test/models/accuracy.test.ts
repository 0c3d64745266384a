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

  async function score(choice: ModelChoice, column: string, where = 'true'): Promise<Score> {
    assert.ok(workspace);
    const out = workspace.dir;
    await trainModels(workspace, choice);
    const save = join(scratchFolder(), 'priced.parquet');
    await predictFile(await loadModels({ out, ...choice }), { out, data, save });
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
    assert.ok(rmse <= 2.62 && mae <= 0.8, `RMSE ${rmse}, MAE ${mae}`);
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
