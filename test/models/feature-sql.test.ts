import assert from 'node:assert/strict';
import { sqlNumber } from '#lib/engine/dialect.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { learnSparkRoutes } from '#lib/models/fitters/spark-routes.js';
import { featureColumn, featureSql } from '#lib/models/features/features.js';
import { learnRoutes } from '#lib/models/features/learn-routes.js';
import { withRoutes } from '#lib/models/features/routes.js';
import { INPUT_NAMES, readTrips, ROUTE_COLUMNS, tripsSql } from '#lib/models/features/trip-columns.js';
import { TARGETS } from '#lib/models/targets.js';
import { assertAllClose } from '../support/assert.js';
import { silverWorkspace, type Trip } from '../support/silver.js';

const DATES = ['2009-03-01', '2012-09-03', '2012-09-04', '2022-12-18', '2022-12-19', '2024-02-29', '2024-12-28'];

/** Trips on both sides of each change of tariff, with every gap and oddity that a feature has a rule for. */
const TRIPS = Array.from({ length: 420 }, (_, at): Trip => {
  return {
    service: at % 4 === 0 ? 'fhvhv' : 'yellow',
    pickup_at: `${DATES[at % 7]} ${at % 2 ? '00:00:00' : '23:59:59'}`,
    distance_miles: at % 31 === 0 ? null : [0, 1.3, 7.77, 40][at % 11] || (at % 13) / 3,
    duration_min: [null, 0, 200, 181][at % 17] ?? (at % 17 === 0 ? null : 3 + (at % 29)),
    rate_code: [1, 2, 3, 5, null][at % 5],
    pickup_zone_id: [4, 7, 132, 300, 48, null][at % 6],
    dropoff_zone_id: [4, 7, 132][at % 3 === 0 ? at % 2 : 2],
    fare: 5 + at / 10,
  };
});

describe('features as SQL, for Spark', () => {
  let workspace: Workspace;
  before(async () => (workspace = await silverWorkspace(TRIPS)));
  after(() => workspace.close());

  const read = (where = 'true') => readTrips(workspace.engine, INPUT_NAMES, { from: 'silver', where, orderBy: 'fare' });

  function learnInSql() {
    const { engine } = workspace;
    const upload = (view: string, columns: Record<string, Float32Array>) => {
      const cell = (value: number) => (Number.isNaN(value) ? "CAST('nan' AS DOUBLE)" : sqlNumber(value));
      const rows = Array.from(
        columns.route,
        (_, row) =>
          `(${Object.values(columns)
            .map((own) => cell(own[row]))
            .join()})`,
      );
      return engine.defineView(view, `SELECT * FROM (VALUES ${rows.join()}) AS sent(${Object.keys(columns).join()})`);
    };
    return learnSparkRoutes(engine, { upload }, tripsSql(engine.dialect, 'true'));
  }

  it('are those of the same trips in memory, with routes from the other folds', async () => {
    const { routes, from } = await learnInSql();
    const all = await read();
    const expected = learnRoutes(all, all.rows).routes;
    for (const name of ROUTE_COLUMNS) assertAllClose(routes[name] ?? [], expected[name] ?? [NaN], 1e-9, name);

    const others = await read('trip_hash % 5 <> 2');
    const fold = await read('trip_hash % 5 = 2');
    const trips = withRoutes(fold, [{ routes: learnRoutes(others, others.rows).routes, end: fold.rows }]);
    const names = new Set<string>(['is_weekend', ...Object.values(TARGETS).flatMap(({ features }) => features)]);
    const select = Object.fromEntries([...names].map((name) => [name, featureSql(name)]));
    const { columns } = await workspace.engine.columns({ select, from, where: 'trip_hash % 5 = 2', orderBy: 'fare' });
    assert.ok(fold.rows > 50);
    for (const name of names) assert.deepEqual([...columns[name]], [...featureColumn(name, trips)], name);
  });
});
