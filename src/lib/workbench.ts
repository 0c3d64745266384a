// Opening a workspace as trips, with the tables of every chapter in reach of its SQL.

import { QUERY_TABLES } from './chapters/tables.js';
import { checkOptionNames } from './core/checks.js';
import { without } from './core/objects.js';
import { openWorkspace as openLake } from './lake/open-workspace.js';
import { checkWorkspaceOptions, type WorkspaceOptions } from './lake/options.js';
import type { Selection, Workspace } from './lake/workspace.js';
import type { DataRow } from './trips/data-table.js';
import { queryColumns } from './trips/query.js';
import { saveQuery as save } from './trips/save-query.js';
import { SELECTION_OPTIONS, stepsOf, type SelectionOptions } from './trips/steps.js';
import { stepsFrom, TripSteps, type Trips } from './trips/trips.js';

/** Trips, with the facts of the workspace that they are in. */
export interface OpenTrips extends Trips, Workspace {
  /** As `sql`, but gives a list of rows. */
  query<Result = DataRow>(sql: string): Promise<Result[]>;
}

/**
 * Opens a workspace, first building whatever of bronze, silver and rejected is missing or out of date. Any number of
 * processes may have it open at once. Close it when done. A selection holds for this opening alone.
 */
export async function openWorkspace(given: WorkspaceOptions & SelectionOptions = {}): Promise<OpenTrips> {
  const options = checkWorkspaceOptions('openWorkspace', given, {}, SELECTION_OPTIONS);
  const steps = stepsOf(options);
  const whole = await openLake(without(options, SELECTION_OPTIONS));
  try {
    const trips = new TripSteps(whole, QUERY_TABLES).after(steps);
    const facts = without(await trips.resolve(), ['resolve']);
    return Object.assign(trips, facts, { query: <Result>(sql: string) => query<Result>(trips, sql) });
  } catch (error) {
    await whole.close();
    throw error;
  }
}

/** What a query of a selection runs in. */
export async function scopeOf(selection: Selection, options: SelectionOptions = {}) {
  checkOptionNames('query', options, SELECTION_OPTIONS);
  return { ...(await stepsFrom(selection).after(stepsOf(options)).scope()), tables: QUERY_TABLES };
}

/** Runs SQL over `trips`, the tiers, the personas and the gold tables, first building those that it names. */
export async function query<Result = DataRow>(
  trips: Selection,
  sql: string,
  options?: SelectionOptions,
): Promise<Result[]> {
  const { names, columns } = await queryColumns(await scopeOf(trips, options), sql);
  const rowAt = (row: number) => Object.fromEntries(names.map((name, at) => [name, columns[at][row]]));
  return (columns.at(0) ?? []).map((_, row) => rowAt(row) as Result);
}

/** Streams the result of such a query, of any size, to a `.parquet` or `.csv` file. */
export async function saveQuery(trips: Selection, sql: string, file: string): Promise<{ file: string; rows: number }> {
  return save(await scopeOf(trips), sql, file);
}
