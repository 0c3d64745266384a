import { loadMllib } from '../../engine/spark/ml/load.js';
import type { Mllib } from '../../engine/spark/ml/mllib.js';
import type { Workspace } from '../../lake/workspace.js';
import { learnClusterRoutes } from '../fitters/spark-routes.js';
import type { Routes } from '../features/routes.js';
import { tripsSql, type Input } from '../features/trip-columns.js';
import type { Target } from '../targets.js';
import { splitTrips } from './split.js';

/** A target's training trips, which stay on the cluster. */
export interface ClusterTrips {
  mllib: Mllib;
  query: Workspace['query'];
  /** SQL over silver that holds for them. */
  where: string;
  rows: number;
  /** A query in brackets with the columns of `tripsSql`, and the route columns if there are routes. */
  from: string;
  /** Learnt from all of them. */
  routes?: Routes;
  /** SQL for features that features.ts doesn't define. */
  further?: Record<string, string>;
}

export async function clusterTrips(
  workspace: Workspace,
  target: Target,
  { hidden, usesRoutes }: { hidden: Partial<Record<Input, string>>; usesRoutes: boolean },
): Promise<ClusterTrips> {
  const mllib = await loadMllib(workspace);
  const { where, rows } = await splitTrips(workspace, target, target.maxClusterRows ?? Infinity);
  const from = tripsSql(workspace.engine.dialect, where.training, hidden);
  return {
    mllib,
    query: (sql) => workspace.query(sql),
    where: where.training,
    rows: rows.training,
    ...(usesRoutes ? await learnClusterRoutes(workspace.engine, mllib, from) : { from }),
  };
}
