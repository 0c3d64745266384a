// Predictions for many trips at once, as a table.

import { plural } from '../../core/format.js';
import { warn } from '../../core/progress.js';
import type { Row } from '../../engine/engine.js';
import type { Workspace } from '../../lake/workspace.js';
import { findColumn } from '../../trips/columns.js';
import { dataTable, type DataTable } from '../../trips/data-table.js';
import { queryColumns } from '../../trips/query.js';
import type { TripSteps } from '../../trips/trips.js';
import { inputsOf } from '../features/features.js';
import { readTrips, type TripColumns } from '../features/trip-columns.js';
import { kernelOptions } from '../kernel-options.js';
import { featuresOf, predictTrips, readsOf, type TripModel } from '../trip-model.js';
import { readRows, withOwnColumns } from './own-values.js';
import { unfamiliarValues } from './unfamiliar.js';

/** The rows, each with its `prediction`, `low` and `high`. What a row doesn't give or imply is unknown, not assumed. */
export async function predictRows(workspace: Workspace, model: TripModel, rows: readonly Row[]): Promise<DataTable> {
  const trips = await readRows(model, rows, workspace.task);
  const { features, columns } = featuresOf(model, trips);
  // A null says that a value is unknown. A feature that is not even named, nor what it comes from, may be misspelt.
  const lacking = features.flatMap(({ name }, at) => {
    const sources = inputsOf([name], readsOf(model).own);
    const isNamed = (row: Row) =>
      Object.hasOwn(row, name) || (sources.length > 0 && sources.every((source) => Object.hasOwn(row, source)));
    const unnamed = rows.filter((row, place) => Number.isNaN(columns[at][place]) && !isNamed(row)).length;
    const isJoined = model.target.own?.steps.some(({ step, adds }) => step.kind === 'join' && findColumn(adds, name));
    return unnamed > 0 && !isJoined
      ? `Nothing tells the ${name} of ${plural(unnamed, 'row')}, so it counts as missing.`
      : [];
  });
  for (const warning of [...lacking, ...unfamiliarValues(model, trips.own, rows)]) warn(workspace.task, warning);
  const names = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const cells = names.map((name) => rows.map((row) => row[name] ?? null));
  return withPredictions(workspace, model, trips, { names, columns: cells });
}

/** Each trip's time, what the model reads of it and any truth, with its `prediction`, `low` and `high`. */
export async function predictSelection(model: TripModel, selection: TripSteps): Promise<DataTable> {
  const scope = await selection.scope();
  const { workspace } = scope;
  const view = await withOwnColumns(workspace, scope.view, model);
  const { inputs, own } = readsOf(model);
  const read = [...new Set([...inputs, ...model.target.needs, 'service', 'distance_miles'] as const)];
  const wanted = ['pickup_at', ...read, ...own.map(({ name }) => name), model.target.column];
  const shown = [...new Set(wanted)].filter((name) => view.columns.some((column) => column.name === name));
  const list = shown.map((name) => workspace.engine.dialect.identifier(name)).join(', ');
  // Trips that tie in every column shown get the same prediction, so the two readings pair up.
  const table = await queryColumns({ ...scope, view }, `SELECT ${list} FROM trips ORDER BY ${list}`);
  return withPredictions(
    workspace,
    model,
    await readTrips(workspace.engine, read, { from: view.name, orderBy: list }, own),
    table,
  );
}

async function withPredictions(
  workspace: Workspace,
  model: TripModel,
  trips: TripColumns,
  table: { names: string[]; columns: unknown[][] },
): Promise<DataTable> {
  const added = Object.entries(await predictTrips(model, trips, kernelOptions(workspace)));
  const kept = [...table.names.keys()].filter((at) => !added.some(([name]) => name === table.names[at]));
  return dataTable(
    [...kept.map((at) => table.names[at]), ...added.map(([name]) => name)],
    [
      ...kept.map((at) => table.columns[at]),
      ...added.map(([, values]) => Array.from(values, (value) => (Number.isNaN(value) ? null : value))),
    ],
  );
}
