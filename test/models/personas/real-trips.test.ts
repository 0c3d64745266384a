import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { openDuckDb } from '#lib/engine/duckdb.js';
import { linearScores } from '#lib/ml/cluster/linear-scores.js';
import { fitInSpace } from '#lib/models/personas/fit.js';
import { tripSpace } from '#lib/models/personas/space.js';
import { assertClose } from '../../support/assert.js';
import { needRealData } from '../../support/needs.js';

/** What scikit-learn 1.9's k-means reaches on the same trips, run until it settles. */
const SCIKIT_LEARN = [
  { k: 2, squaresPerTrip: 1.342, squaredSilhouette: 0.826 },
  { k: 3, squaresPerTrip: 0.853, squaredSilhouette: 0.75 },
  { k: 4, squaresPerTrip: 0.642, squaredSilhouette: 0.661 },
  { k: 5, squaresPerTrip: 0.537, squaredSilhouette: 0.622 },
  { k: 6, squaresPerTrip: 0.473, squaredSilhouette: 0.597 },
];

describe('personas of the ordinary green trips of 2023', () => {
  it("are as tight as scikit-learn's at every k", async function () {
    const folder = join(needRealData(this), 'green-2023');
    const engine = await openDuckDb();
    const files = readdirSync(folder).map((name) => join(folder, name));
    const minutes = 'epoch(lpep_dropoff_datetime - lpep_pickup_datetime) / 60';
    const { columns } = await engine.columns({
      select: { distance: 'trip_distance', fare: 'fare_amount', duration: minutes },
      from: engine.dialect.parquet(files.sort()),
      where: `fare_amount BETWEEN 3 AND 200 AND trip_distance BETWEEN 0.1 AND 100 AND ${minutes} BETWEEN 1 AND 180`,
    });
    await engine.close();
    const space = tripSpace(columns, {});
    assert.equal(space.points.rows, 732_810);
    for (const { k, squaresPerTrip, squaredSilhouette } of SCIKIT_LEARN) {
      const [scores] = await linearScores(space.points, [(await fitInSpace(space, k, {})).clusters]);
      const squares = scores.inertia / space.points.rows;
      // We stop after 20 iterations, a little short of settling. The silhouette moves more than the sum of squares
      // does, since that is nearly flat as the borders slide along the cloud of trips.
      assert.ok(squares <= squaresPerTrip * 1.002, `${squares} squares per trip at k = ${k}`);
      assertClose(scores.squaredSilhouette ?? NaN, squaredSilhouette, 0.01, `the squared silhouette at k = ${k}`);
    }
  });
});
