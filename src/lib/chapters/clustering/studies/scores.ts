import { checkWhole } from '../../../core/checks.js';
import { sampleOf } from '../../../lake/sampling.js';
import type { Workspace } from '../../../lake/workspace.js';
import { linearScores, type LinearScores } from '../../../ml/cluster/linear-scores.js';
import { pairwiseScores, type PairwiseScores } from '../../../ml/cluster/pairwise-scores.js';
import type { Partition } from '../../../ml/cluster/partition.js';
import { firstPoints, type Points } from '../../../ml/cluster/points.js';
import { fitterOf } from '../../../models/fitters/choose-fitter.js';
import { KERNEL_FITTER } from '../../../models/fitters/kernel-fitter.js';
import { kernelOptions } from '../../../models/kernel-options.js';
import { MEASURES, type PersonaModel } from '../../../models/personas/model.js';
import { scaledSql, spaceSettings, USABLE, type SpaceSettings } from '../../../models/personas/space.js';
import { readSpace } from '../../../models/personas/workspace-fit.js';

export interface ScoreSettings extends SpaceSettings {
  /** The most trips for the scores that compare every pair. Default 10,000. */
  pairSample?: number;
}

/** The five metrics of one clustering, with both silhouettes. */
export type ClusterScores = LinearScores & PairwiseScores;

/** How many trips each figure rests on. */
export interface ScoredTrips {
  /** All of silver. */
  all: number;
  /** Those with all three measures and a plausible length. */
  usable: number;
  /** Those that this process fits on. */
  fitted: number;
  /** For the linear scores: every usable trip, unless the memory budget is too small or they stay on Spark. */
  scored: number;
  paired: number;
}

/** Three float32 columns, their copy in kernel memory, and a label. */
const BYTES_PER_TRIP = 25;
/** Leaves half of the budget to the engine, and stays within what WebAssembly can address. */
const MEMORY_SHARE = 0.5;
const MOST_TRIPS = 250_000_000;

/** The settings alone, with their defaults and what the memory budget allows: what a cached result is filed under. */
export function scoreSettings(workspace: Workspace, { pairSample = 10_000, ...settings }: ScoreSettings) {
  checkWhole('pairSample', pairSample, 2);
  const affordable = Math.floor((workspace.memoryBytes * MEMORY_SHARE) / BYTES_PER_TRIP);
  return { ...spaceSettings(settings), pairSample, mostTrips: Math.min(workspace.trips, affordable, MOST_TRIPS) };
}

/** Scores clusterings of a workspace's scaled trips: on every trip, and pair by pair on a sample. */
export async function scoreClusterings(
  workspace: Workspace,
  partitions: readonly Partition[],
  settings: ScoreSettings,
): Promise<{ scores: ClusterScores[]; trips: ScoredTrips }> {
  const { pairSample, mostTrips } = scoreSettings(workspace, settings);
  const { points, scaler } = await readSpace(workspace, settings);
  const [{ usable }] = await workspace.query<{ usable: number }>(
    `SELECT count(*) AS usable FROM silver WHERE ${USABLE}`,
  );
  const isEnough = fitterOf(workspace) !== KERNEL_FITTER || points.rows >= Math.min(usable, mostTrips);
  const scored = isEnough ? points : await readScaled(workspace, scaler, mostTrips);
  const paired = firstPoints(points, pairSample);
  const linear = await linearScores(scored, partitions, kernelOptions(workspace));
  const pairwise = await pairwiseScores(paired, partitions, kernelOptions(workspace));
  return {
    scores: linear.map((scores, at) => ({ ...scores, ...pairwise[at] })),
    trips: { all: workspace.trips, usable, fitted: points.rows, scored: scored.rows, paired: paired.rows },
  };
}

/** The engine scales the trips as it reads them, which spares a copy. */
async function readScaled(workspace: Workspace, scaler: PersonaModel['scaler'], most: number): Promise<Points> {
  const select = scaledSql(scaler);
  const where = `${USABLE} AND ${sampleOf(most, workspace.trips)}`;
  const { rows, columns } = await workspace.engine.columns({ select, from: 'silver', where });
  return { rows, columns: MEASURES.map((measure) => columns[measure]) };
}
