import { LacksData } from '../core/errors.js';
import { listOf } from '../core/format.js';
import type { SilverColumn } from './silver-schema.js';
import type { Workspace } from './workspace.js';

/**
 * Throws `LacksData` unless silver has values in all of `columns`.
 * @param what The analysis, as the start of a sentence: "The tip model".
 */
export function requireColumns(workspace: Workspace, what: string, ...columns: SilverColumn[]): void {
  const lacking = workspace.lacks(...columns);
  if (lacking.length === 0) return;
  throw new LacksData(
    `${what} needs ${listOf(lacking)}, which these trips lack.`,
    'Name files that have it with --data.',
  );
}
