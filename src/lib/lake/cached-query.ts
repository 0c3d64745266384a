import type { Workspace } from './workspace.js';

/** A small result, which is worked out once for these trips and this SQL. */
export function cachedQuery<Row>(workspace: Workspace, name: string, sql: string): Promise<Row[]> {
  return workspace.cached(name, sql, () => workspace.query<Row>(sql));
}
