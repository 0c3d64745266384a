import { InputError, messageOf } from '../core/errors.js';
import type { Row } from '../engine/engine.js';
import type { Workspace } from '../lake/workspace.js';
import { QUERY_TABLES } from '../chapters/tables.js';

const LITERALS_AND_COMMENTS = /'[^']*'|--.*|\/\*[^]*?\*\//g;

/** Runs SQL over the tiers, the personas and the gold tables, first building those that it names. */
export async function query<Result = Row>(workspace: Workspace, sql: string): Promise<Result[]> {
  const words = new Set(sql.replace(LITERALS_AND_COMMENTS, ' ').toLowerCase().match(/\w+/g));
  if (words.size === 0) throw new InputError('The query is empty.', 'Give SQL, such as "SELECT count(*) FROM silver".');
  for (const table of QUERY_TABLES) if (words.has(table.name)) await table.prepare?.(workspace);
  try {
    return await workspace.query<Result>(sql);
  } catch (error) {
    workspace.task.signal?.throwIfAborted();
    if (error instanceof InputError) throw error;
    throw new InputError(
      `The query failed: ${messageOf(error).trim()}`,
      '`taxilab query --tables` lists the tables, and "DESCRIBE silver" gives a table’s columns.',
      { cause: error },
    );
  }
}
