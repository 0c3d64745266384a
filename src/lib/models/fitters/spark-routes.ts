import { fingerprint } from '../../core/fingerprint.js';
import type { Engine } from '../../engine/engine.js';
import type { Mllib } from '../../engine/spark/ml/mllib.js';
import { byTariffSql, priceLevelOn } from '../features/calendar.js';
import { emptyTallies, FOLDS, routesOf, routesWithout, type Tallies } from '../features/learn-routes.js';
import { routeSql, type Routes } from '../features/routes.js';
import { ROUTE_COLUMNS } from '../features/trip-columns.js';

const MEASURES: Record<keyof Tallies, string> = {
  miles: 'distance_miles',
  minutes: 'duration_min',
  fare: `fare / ${byTariffSql('price_time', priceLevelOn)}`,
};

const FOLD = `trip_hash % ${FOLDS}`;

type Sums = Record<'fold' | 'route' | `${keyof Tallies}_trips` | `${keyof Tallies}_sum`, number>;

/**
 * `learnRoutes` for training trips that stay on Spark, given as `tripsSql`. Spark adds up each route, and is
 * sent each fold's table in return. Gives the same trips with their route columns.
 */
export async function learnSparkRoutes(
  engine: Engine,
  mllib: Pick<Mllib, 'upload'>,
  trips: string,
): Promise<{ routes: Routes; from: string }> {
  const measures = Object.keys(MEASURES) as (keyof Tallies)[];
  const sums = measures.map(
    (name) => `count(${MEASURES[name]}) AS ${name}_trips, coalesce(sum(${MEASURES[name]}), 0) AS ${name}_sum`,
  );
  const taken = await engine.query<Sums>(
    `SELECT ${FOLD} AS fold, ${routeSql()} AS route, ${sums.join(', ')} FROM ${trips}
     WHERE ${routeSql()} IS NOT NULL GROUP BY 1, 2`,
  );
  const [all, ...folds] = Array.from({ length: 1 + FOLDS }, emptyTallies);
  for (const row of taken.sort((a, b) => a.fold - b.fold)) {
    for (const tallies of [all, folds[row.fold]]) {
      for (const name of measures) {
        tallies[name].trips[row.route] += row[`${name}_trips`];
        tallies[name].sum[row.route] += row[`${name}_sum`];
      }
    }
  }
  const outOfFold = folds.map((fold) => routesWithout(all, fold));
  const column = (valueOf: (row: Sums) => number) => Float32Array.from(taken, valueOf);
  const view = `routes_${fingerprint(trips)}`;
  await mllib.upload(view, {
    fold: column(({ fold }) => fold),
    route: column(({ route }) => route),
    ...Object.fromEntries(
      ROUTE_COLUMNS.map((name) => [name, column(({ fold, route }) => outOfFold[fold][name]?.[route] ?? NaN)]),
    ),
  });
  const values = ROUTE_COLUMNS.map(
    (name) => `CASE WHEN NOT isnan(${name}) THEN CAST(${name} AS DOUBLE) END AS ${name}`,
  );
  const from = `(SELECT /*+ BROADCAST(known) */ * FROM ${trips} AS trips
    LEFT JOIN (SELECT CAST(fold AS INTEGER) AS fold, CAST(route AS INTEGER) AS route, ${values.join(', ')} FROM ${view}) AS known
    ON fold = ${FOLD} AND route = ${routeSql()})`;
  return { routes: routesOf(all), from };
}
