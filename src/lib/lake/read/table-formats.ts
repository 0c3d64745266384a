// A table format keeps superseded files beside the current ones, so its folder can't be read file by file.

import { InputError, Unavailable } from '../../core/errors.js';
import { inside } from '../../core/location.js';
import { EXPORT_TABLE, readDeltaLog, type DeltaTable } from './delta-log.js';
import { isPartitionFolder } from './partitions.js';
import { readingFile } from './refusals.js';
import { nameOf, parentOf, refused, type FileTree, type Listed, type Match } from './source.js';

/** A folder whose files a log governs: a Delta table, or a table that is refused as a whole. */
export type LoggedTable = DeltaTable | { refusal: Listed };

/** Gives the table that a file lies in, even if only a part of that was named. Each folder is looked at once. */
export function tableFinder(tree: FileTree): (match: Match) => Promise<LoggedTable | undefined> {
  const tables = new Map<string, LoggedTable | undefined>();
  return async ({ file, below }) => {
    if (below.length === 0 && !/\.parquet$/i.test(file.path)) return undefined;
    for (let folder = parentOf(file.path), height = 1; ; folder = parentOf(folder), height++) {
      const isPartition = isPartitionFolder(nameOf(folder));
      if (!tables.has(folder)) tables.set(folder, await tableAt(folder, tree));
      const table = tables.get(folder);
      if (table || !(height < below.length || isPartition || nameOf(folder) === 'data')) return table;
      if (folder === parentOf(folder)) return undefined;
    }
  };
}

async function tableAt(root: string, tree: FileTree): Promise<LoggedTable | undefined> {
  const holds = async (folder: string, name: RegExp) =>
    (await tree.list(inside(root, folder))).some(({ path }) => name.test(nameOf(path)));
  const unread = (format: string) => ({
    refusal: refused(root, `is ${format} table, which taxilab doesn’t read`, EXPORT_TABLE),
  });
  const log = await tree.list(inside(root, '_delta_log'));
  if (log.length > 0) {
    try {
      return await readingFile(inside(root, '_delta_log'), {}, () => readDeltaLog(root, log, tree));
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof Unavailable) throw error;
      return { refusal: { ...refused(root, '', ''), refusal: { problem: error.problem, remedy: error.remedy } } };
    }
  }
  if (await holds('.hoodie', /./)) return unread('a Hudi');
  return (await holds('metadata', /\.metadata\.json(\.gz)?$/)) ? unread('an Iceberg') : undefined;
}
