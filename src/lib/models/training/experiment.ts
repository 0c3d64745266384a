import { LacksData } from '../../core/errors.js';
import { listOf } from '../../core/format.js';
import { step } from '../../core/progress.js';
import type { Workspace } from '../../lake/workspace.js';
import { sliceRows, type Dataset } from '../../ml/dataset.js';
import { rowsThatFit } from '../../ml/trees/memory.js';
import { featureColumn, inputsOf, tripFeature } from '../features/features.js';
import { ROUTE_INPUTS } from '../features/learn-routes.js';
import { ownNamed } from '../features/own-columns.js';
import { sliceTrips, type Input, type TripColumns } from '../features/trip-columns.js';
import { readShuffledTrips } from '../features/trip-order.js';
import type { Experiment, Fitter, Part } from '../fitters/fitter.js';
import { KERNEL_FITTER } from '../fitters/kernel-fitter.js';
import { type Target, ownColumnsOf } from '../targets.js';
import { byPart, PARTS, splitTrips, type PartName, type Split } from './split.js';

export type { Experiment, Part };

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
  /** Default: taxilab's own kernels. */
  fitter?: Fitter;
}

/** Reads a target's trips. Throws `LacksData` if the workspace can't support it. */
export async function prepareExperiment(
  workspace: Workspace,
  target: Target,
  { maxRows = rowLimit(workspace, target), fitter = KERNEL_FITTER }: ExperimentOptions = {},
): Promise<Experiment> {
  step(workspace.task, `Reading trips for the ${target.label} model`);
  const split = await splitTrips(workspace, target, maxRows);
  const names = usableFeatures(workspace, target);
  const own = ownColumnsOf(target);
  const usesRoutes = names.some((name) => name.startsWith('route_') && !ownNamed(own, name));
  const read = await readShuffledTrips(
    workspace.engine,
    inputsToRead(workspace, target, usesRoutes ? ROUTE_INPUTS : []),
    {
      from: 'silver',
      where: PARTS.map((part) => split.where[part]).join(' OR '),
      rows: PARTS.reduce((sum, part) => sum + split.rows[part], 0),
      last: split.testMonths.length > 0 ? split.where.test : undefined,
    },
    own,
  );
  if (!target.preTrip) hideZones(read, split.rows.training + split.rows.validation);
  const hidden = target.preTrip ? {} : Object.fromEntries(ZONES.map((zone) => [zone, HIDES_ZONES]));
  const { trips, trainingSet } = await fitter.take({ target, split, trips: read, usesRoutes, hidden });

  const kept = names.flatMap((name) => {
    const column = featureColumn(name, trips);
    return name === target.offset || varies(column.subarray(0, split.rows.training)) ? [{ name, column }] : [];
  });
  if (kept.length === 0) {
    throw new LacksData(
      `The training trips don't differ in ${listOf(target.features, 'or')}.`,
      'Give the model other features, or more trips.',
    );
  }
  const data = {
    rows: trips.rows,
    features: kept.map(({ name }) => tripFeature(name, own)),
    columns: kept.map(({ column }) => column),
  };
  const all = { trips, data, actual: featureColumn(target.column, trips) };
  return { target, split, trainingSet, options: optionsOf(workspace), ...partsOf(all, split) };
}

/** In a notebook each cell has its own signal, and an experiment may outlive a cell. */
function optionsOf({ threads, task }: Workspace): Experiment['options'] {
  return {
    threads,
    onProgress: task.onProgress,
    get signal() {
      return task.signal;
    },
  };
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
  const inputs = new Set([
    ...inputsOf([target.column, ...target.features], ownColumnsOf(target)),
    ...DESCRIPTIVE,
    ...further,
  ]);
  return [...inputs].filter((input) => workspace.lacks(input).length === 0);
}

export function partsOf(all: Part, { rows }: Split): Pick<Experiment, PartName | 'all'> {
  const starts = { training: 0, validation: rows.training, test: rows.training + rows.validation };
  return { all, ...byPart((part) => slicePart(all, starts[part], starts[part] + rows[part])) };
}

function usableFeatures(workspace: Workspace, target: Target): string[] {
  const essential = (name: string) => inputsOf([name], ownColumnsOf(target)).slice(0, 1);
  return target.features.filter((name) => workspace.lacks(...essential(name)).length === 0);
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
