// Has MLlib fit on all the trips, which stay on Spark. Only a sample is read, to describe and test what it fits.
// Where MLlib differs from taxilab's kernels:
// - K-means has one k-means‖ start. Bisecting cuts the largest clusters, level by level, not the greatest sum of squares.
// - A mixture starts at random, not from k-means, with noise for a variance floor.
// - A linear model gives an unseen level nothing; once saved, it gives the mean level.
// - In trees, missing numbers go left. Categories of under 100 trips count as missing, except the 12 commonest.
// - Boosting has up to 40 trees and the squared loss, where taxilab has up to 300 and Huber's.

import { step } from '../../core/progress.js';
import { loadMllib } from '../../engine/spark/ml/load.js';
import type { Workspace } from '../../lake/workspace.js';
import { stepsFrom } from '../../trips/trips.js';
import { featureSql } from '../features/features.js';
import { withRoutes } from '../features/routes.js';
import { tripsSql } from '../features/trip-columns.js';
import { ownColumnsOf, type Target } from '../targets.js';
import { candidatesFor, clamp } from '../training/candidates.js';
import { splitTrips } from '../training/split.js';
import type { Fitter, PointSet, Reading } from './fitter.js';
import { KERNEL_FITTER } from './kernel-fitter.js';
import { examplesOf, fitRegressor, truthSql } from './mllib-regressors.js';
import { learnSparkRoutes } from './spark-routes.js';

/** So many training trips are read, to say what a usual trip is like. */
const DESCRIBED_ROWS = 200_000;
/** MLlib's k-means has one start where taxilab has five, so it is given longer to settle. */
const ROUNDS = { iterations: 50, tolerance: 0.002 };
/** MLlib's mixture doesn't start from the k-means clusters, and gains slowly at first. */
const RANDOM_START_TOLERANCE = 0.002;

export function mllibFitter(workspace: Workspace): Fitter {
  const pointsOf = ({ where, columns }: PointSet) => ({
    from: `(SELECT * FROM ${tripsOf(workspace)} WHERE ${where})`,
    columns: columns.map((column) => `CAST(${column} AS FLOAT)`),
  });
  const mllibFor = (what: string) => {
    step(workspace.task, `Fitting ${what} on Spark`);
    return mllibOf(workspace);
  };
  // MLlib takes no k of 1.
  return {
    name: 'mllib',
    rowsFor: ({ maxSparkRows = Infinity }, affordable) => ({
      read: Math.min(affordable, DESCRIBED_ROWS),
      fitted: Math.min(maxSparkRows, workspace.trips),
    }),
    candidates,
    take: (reading) => take(workspace, reading),
    kMeans(set, k, options) {
      if (k === 1) return KERNEL_FITTER.kMeans(set, k, options);
      const fit = async () => (await (await mllibFor('k-means')).kMeans(pointsOf(set), { k, ...ROUNDS })).model;
      // Targets that learn from the same trips share one fit.
      return workspace.cached('mllib-k-means', { ...pointsOf(set), k }, fit);
    },
    async bisection(set, k, options) {
      if (k === 1) return KERNEL_FITTER.bisection(set, k, options);
      return (await (await mllibFor('bisecting k-means')).bisection(pointsOf(set), { k })).model;
    },
    async mixture(set, start, options) {
      const { sizes } = start;
      if (sizes.length === 1) return KERNEL_FITTER.mixture(set, start, options);
      const rows = sizes.reduce((sum, size) => sum + size);
      const settings = {
        k: sizes.length,
        rows,
        tolerance: RANDOM_START_TOLERANCE,
        varianceFloor: options.varianceFloor,
      };
      return (await (await mllibFor('a Gaussian mixture')).mixture(pointsOf(set), settings)).model;
    },
  };
}

// MLlib speaks to Spark itself, which knows a selection only by the name of its view.
const mllibOf = (workspace: Workspace) => loadMllib(stepsFrom(workspace).whole);
const tripsOf = ({ selection }: Workspace) => selection?.view ?? 'silver';

/** MLlib reads every trip once for each level of each tree, so its trees are few. Its rate counts double. */
function candidates(target: Target, rows: number): ReturnType<Fitter['candidates']> {
  const { baseline, linear } = candidatesFor(target, rows);
  const trees = Math.round(clamp(Math.sqrt(rows) / 4, 10, 40));
  const maxDepth = Math.round(clamp(Math.log10(rows), 3, 8)) - (target.name === 'tip' ? 2 : 0);
  return {
    baseline,
    linear: { ...linear, maxRows: undefined },
    forest: { kind: 'forest', trees: 20, maxDepth: 10, minLeafRows: 20 },
    gbt: {
      kind: 'boosted',
      ...(target.boosting ?? { trees, maxDepth, learningRate: 0.1, minLeafRows: 20, patience: trees }),
    },
  };
}

async function take(workspace: Workspace, { target, trips, usesRoutes, hidden }: Reading): ReturnType<Fitter['take']> {
  const { engine } = workspace;
  const mllib = await mllibOf(workspace);
  const { where, rows } = await splitTrips(workspace, target, target.maxSparkRows ?? Infinity);
  const own = ownColumnsOf(target);
  const read = tripsSql(engine.dialect, where.training, { from: tripsOf(workspace), hidden, own });
  const { from, routes } = usesRoutes ? await learnSparkRoutes(engine, mllib, read) : { from: read, routes: undefined };
  return {
    // Spark has its own out-of-fold routes. The sample is given none, so no model may be fitted on it.
    trips: routes ? withRoutes(trips, [{ routes, end: trips.rows }]) : trips,
    trainingSet: {
      where: where.training,
      routes,
      rows: () => rows.training,
      async mean(_experiment, feature) {
        const value = feature ? featureSql(feature, own) : truthSql(target);
        return (await engine.query<{ mean: number }>(`SELECT avg(${value}) AS mean FROM ${from}`))[0].mean;
      },
      fit: (experiment, learner, outcome) =>
        fitRegressor(mllib, examplesOf(experiment, from, outcome), { experiment, learner, outcome }),
    },
  };
}
