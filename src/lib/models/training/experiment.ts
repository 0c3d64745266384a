import { step } from '../../core/progress.js';
import { hasMllib } from '../../engine/spark/ml/load.js';
import { TRIP_ORDER } from '../../lake/sampling.js';
import type { Workspace } from '../../lake/workspace.js';
import { sliceRows, type Dataset } from '../../ml/dataset.js';
import type { KernelOptions } from '../../ml/kernels/options.js';
import { rowsThatFit } from '../../ml/trees/memory.js';
import { featureColumn, inputsOf, tripFeature, type FeatureName } from '../features/features.js';
import { learnRoutes, ROUTE_INPUTS } from '../features/learn-routes.js';
import { withRoutes, type Routes } from '../features/routes.js';
import { readTrips, sliceTrips, type Input, type TripColumns } from '../features/trip-columns.js';
import type { Target } from '../targets.js';
import { clusterTrips, type ClusterTrips } from './cluster-trips.js';
import { byPart, PARTS, splitTrips, type PartName, type Split } from './split.js';

/** Some trips, their features, and the truth. */
export interface Part {
  trips: TripColumns;
  data: Dataset;
  actual: Float32Array;
}

/** A target's trips, split and ready to fit. Within each part the order is random, so any prefix is a fair sample. */
export interface Experiment extends Record<PartName, Part> {
  target: Target;
  split: Split;
  /** The three parts end to end: training, validation, test. */
  all: Part;
  /** Learnt from the training trips, if any feature reads them. */
  routes?: Routes;
  /** The training trips on a cluster, which then makes the fits. `training` is only a sample of them. */
  cluster?: ClusterTrips;
  /** The threads, progress and signal of every fit. */
  options: KernelOptions;
}

/** Read for every target, to describe its trips and break its errors down. */
const DESCRIPTIVE: readonly Input[] = ['service', 'pickup_at', 'distance_miles', 'duration_min', 'rate_code', 'fare'];

const ZONES: readonly Input[] = ['pickup_zone_id', 'dropoff_zone_id'];

/** One trip in this many has its zones hidden, so that a model learns what to do when it isn't told them. */
const HIDE_ZONES_EVERY = 50;
const HIDES_ZONES = `trip_hash % ${HIDE_ZONES_EVERY} = 0`;

/** The rest of the memory budget is for the engine, the held-out trips and Node itself. */
const FITTING_SHARE = 0.8;

/** Held beside the features: the date, the truth, the truth less the offset, and one column of unknowns. */
const OTHER_COLUMNS = 4;

/** The most training trips that a target's cap and the memory budget allow. */
export function rowLimit(workspace: Workspace, target: Target): number {
  const features = usableFeatures(workspace, target).length;
  const budget = workspace.memoryBytes * FITTING_SHARE;
  const treeBytes = budget / rowsThatFit(features, budget);
  const floatBytes = (features + OTHER_COLUMNS) * Float32Array.BYTES_PER_ELEMENT;
  return Math.min(target.maxRows ?? Infinity, Math.floor(budget / (treeBytes + floatBytes)));
}

export interface ExperimentOptions {
  /** The most training trips to read. Default: `rowLimit`. */
  maxRows?: number;
  /** True leaves the fits to MLlib if the engine is Spark. Searches don't, as it would take them hours. Default false. */
  final?: boolean;
}

/** Reads a target's trips. Throws `LacksData` if the workspace can't support it. */
export async function prepareExperiment(
  workspace: Workspace,
  target: Target,
  { maxRows = rowLimit(workspace, target), final = false }: ExperimentOptions = {},
): Promise<Experiment> {
  step(workspace.task, `Reading trips for the ${target.label} model`);
  const split = await splitTrips(workspace, target, maxRows);
  const names = usableFeatures(workspace, target);
  const usesRoutes = names.some((name) => name.startsWith('route_'));
  const read = await readTrips(workspace.engine, inputsToRead(workspace, target, usesRoutes ? ROUTE_INPUTS : []), {
    from: 'silver',
    where: PARTS.map((part) => split.where[part]).join(' OR '),
    orderBy: split.testMonths.length > 0 ? `${split.where.test}, ${TRIP_ORDER}` : TRIP_ORDER,
  });
  if (!target.preTrip) hideZones(read, split.rows.training + split.rows.validation);
  const hidden = target.preTrip ? {} : Object.fromEntries(ZONES.map((zone) => [zone, HIDES_ZONES]));
  const cluster =
    final && hasMllib(workspace) ? await clusterTrips(workspace, target, { hidden, usesRoutes }) : undefined;
  const { trips, routes } = usesRoutes ? routesFor(read, split, cluster) : { trips: read, routes: undefined };
  const kept = names.flatMap((name) => {
    const column = featureColumn(name, trips);
    return name === target.offset || varies(column.subarray(0, split.rows.training)) ? [{ name, column }] : [];
  });
  const data = {
    rows: trips.rows,
    features: kept.map(({ name }) => tripFeature(name)),
    columns: kept.map(({ column }) => column),
  };
  const all = { trips, data, actual: trips.columns[target.column] };
  // In a notebook each cell has its own signal, and an experiment may outlive a cell.
  const options = {
    threads: workspace.threads,
    onProgress: workspace.task.onProgress,
    get signal() {
      return workspace.task.signal;
    },
  };
  return { target, split, routes, cluster, options, ...partsOf(all, split) };
}

/** The same trips with other features. */
export function withFeatures(experiment: Experiment, data: Dataset): Experiment {
  return { ...experiment, ...partsOf({ ...experiment.all, data }, experiment.split) };
}

/** The rows of a part from `start` up to `end`, without a copy. */
export function slicePart({ trips, data, actual }: Part, start: number, end: number): Part {
  const last = Math.min(end, trips.rows);
  return {
    trips: sliceTrips(trips, start, last),
    data: sliceRows(data, start, last),
    actual: actual.subarray(start, last),
  };
}

/** The inputs of a target that silver has. */
export function inputsToRead(workspace: Workspace, target: Target, further: readonly Input[] = []): Input[] {
  const inputs = new Set([target.column, ...inputsOf(target.features), ...DESCRIPTIVE, ...further]);
  return [...inputs].filter((input) => workspace.lacks(input).length === 0);
}

/** A cluster has its own out-of-fold values. The sample here is given none, so no model may be fitted on it. */
function routesFor(
  trips: TripColumns,
  { rows }: Split,
  cluster?: ClusterTrips,
): { trips: TripColumns; routes: Routes } {
  const routes = cluster?.routes;
  return routes
    ? { routes, trips: withRoutes(trips, [{ routes, end: trips.rows }]) }
    : learnRoutes(trips, rows.training);
}

function partsOf(all: Part, { rows }: Split): Pick<Experiment, PartName | 'all'> {
  const starts = { training: 0, validation: rows.training, test: rows.training + rows.validation };
  return { all, ...byPart((part) => slicePart(all, starts[part], starts[part] + rows[part])) };
}

function usableFeatures(workspace: Workspace, target: Target): FeatureName[] {
  return target.features.filter((name) => workspace.lacks(inputsOf([name])[0]).length === 0);
}

function hideZones({ columns }: TripColumns, rows: number): void {
  for (const zone of ZONES) {
    for (let row = HIDE_ZONES_EVERY - 1; row < rows; row += HIDE_ZONES_EVERY) columns[zone][row] = NaN;
  }
}

function varies(column: Float32Array): boolean {
  for (let row = 1; row < column.length; row++) if (!Object.is(column[row], column[0])) return true;
  return false;
}
