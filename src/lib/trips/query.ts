// A user's own SQL, in which `trips` is the selection and every other table is whole.

import { InputError } from '../core/errors.js';
import { count } from '../core/format.js';
import type { Engine, Value } from '../engine/engine.js';
import type { Workspace } from '../lake/workspace.js';
import { wordsIn } from './columns.js';
import { explainingSql } from './sql-faults.js';
import type { View } from './view-types.js';

/** Something that a query can name. */
export interface QueryTable {
  name: string;
  about: string;
  /** Builds it and defines its view, where opening the workspace has not. */
  prepare?(workspace: Workspace): Promise<unknown>;
}

export interface QueryScope {
  /** The whole of it. */
  workspace: Workspace;
  view: View;
  tables: readonly QueryTable[];
}

/** What a cell of a result takes in JavaScript, with its share of a row's object, at most. */
const CELL_BYTES = 150;

/** An engine has one view called `trips`, so queries take turns to point it at their selection. */
const turns = new WeakMap<Engine, Promise<unknown>>();

/** Builds the tables that `sql` names, and has `run` put it to the engine. */
export async function runQuery<Result>(
  { workspace, view, tables }: QueryScope,
  sql: string,
  run: (engine: Engine) => Promise<Result>,
): Promise<Result> {
  const { engine, task } = workspace;
  const words = typeof sql === 'string' ? wordsIn(sql) : [];
  if (words.length === 0)
    throw new InputError('The query is empty.', 'Give SQL, such as "SELECT count(*) FROM trips".');
  for (const table of tables) if (words.includes(table.name)) await table.prepare?.(workspace);
  const result = (turns.get(engine) ?? Promise.resolve()).then(async () => {
    await engine.defineView('trips', `SELECT * FROM ${view.name}`);
    return explainingSql({ what: 'The query', task, columns: view.columns, tables }, () => run(engine));
  });
  turns.set(
    engine,
    result.catch(() => undefined),
  );
  return result;
}

/** A whole result, column by column. One that would outgrow the memory budget is refused as it comes. */
export function queryColumns(scope: QueryScope, sql: string): Promise<{ names: string[]; columns: Value[][] }> {
  return runQuery(scope, sql, async (engine) => {
    const result = { names: [] as string[], columns: [] as Value[][] };
    let rows = 0;
    await engine.scan(sql, (batch) => {
      const most = Math.floor(scope.workspace.memoryBytes / CELL_BYTES / batch.names.length);
      if ((rows += batch.length) > most) {
        throw new InputError(
          `The result has more than the ${count(most)} rows that the memory budget can hold.`,
          'Group or limit it, name fewer columns, or write it to a file with `taxilab query --save`.',
        );
      }
      result.names = batch.names;
      batch.names.forEach((_, at) => (result.columns[at] ??= []));
      for (const cells of batch.rows()) cells.forEach((cell, at) => result.columns[at].push(cell));
    });
    return result;
  });
}
