// What DuckDB can't read as it stands is copied, row by row, to a strictly regular CSV file that it can.

import { open } from 'node:fs/promises';
import type { TaskOptions } from '../../core/progress.js';
import { duckDbDialect, duckDbPath } from '../../engine/duckdb-dialect.js';
import { LIMITS } from './limits.js';
import { MOST_AT_ONCE } from './other-columns.js';

export interface CopyOptions {
  /** Where the copy may be written. */
  copy: string;
  limit?: number;
  task: TaskOptions;
}

/** Text of a malformed line that is kept. */
export const EXCERPT = 300;

/**
 * Writes records, each of a row's number, what is wrong with it, and a cell for each column.
 * @param names Those of the columns, to which `records` adds as it meets them. Each text is as wide as they
 *   are when it is given, so if more turn up after the first, all is written again.
 */
export async function writeCopy(
  { copy, task }: CopyOptions,
  names: readonly string[],
  records: () => AsyncIterable<string>,
): Promise<void> {
  for (let width: number | undefined = -1; width !== undefined && width !== names.length;) {
    width = undefined;
    const output = await open(copy, 'w');
    try {
      for await (const text of records()) {
        task.signal?.throwIfAborted();
        if (text !== '') width ??= names.length;
        if (width === names.length) await output.writeFile(text);
      }
    } finally {
      await output.close();
    }
  }
}

/** A query of such a copy, whose cells have these types. A wide one is read by one thread, to save memory. */
export function copySql(copy: string, types: readonly string[], delimiter = ','): string {
  const columns = ["source_row: 'BIGINT'", "bad_line: 'VARCHAR'", ...types.map((type, at) => `c${at}: '${type}'`)];
  return `SELECT * FROM read_csv(${duckDbPath(copy)}, columns = {${columns.join(', ')}}, auto_detect = false,
    header = false, delim = ${duckDbDialect.text(delimiter)}, quote = '"', escape = '"', new_line = '\\n',
    parallel = ${String(types.length <= MOST_AT_ONCE)}, hive_partitioning = false,
    max_line_size = ${4 * LIMITS.lineBytes}, buffer_size = ${8 * LIMITS.lineBytes})`;
}
