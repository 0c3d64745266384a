// Which of the files that a path comes to are read, the same in a folder, a bucket and an archive.

import { isZoneFile } from '../../tlc/zones/files.js';
import { partitionOf } from './partitions.js';
import { DATA_NAME, isEmptyPart, isHidden, isMarker } from './source-names.js';
import { digestIn, nameOf, parentOf, refused, type FileTree, type Found, type Match } from './source.js';
import { tableFinder, type LoggedTable } from './table-formats.js';

/** Every match but for known markers. One that is not to be read says why. */
export async function chooseFiles(matches: readonly Match[], tree: FileTree): Promise<Found[]> {
  const tableOf = tableFinder(tree);
  const chosen = new Map<string, Found>();
  for (const match of matches) {
    const { file, below } = match;
    if (below.some(isMarker) || (below.length > 0 && isEmptyPart(nameOf(file.path), file.bytes))) continue;
    const found = choose(match, await tableOf(match));
    if (found) chosen.set(found.path, found);
  }
  return [...chosen.values()];
}

function choose({ file, below }: Match, table: LoggedTable | undefined): Found | undefined {
  const { path } = file;
  const isNamed = below.length === 0;
  const skipped = (at: string, problem: string, remedy: string) => ({ ...refused(at, problem, remedy), guessed: true });
  if (table && 'refusal' in table) return { ...table.refusal, guessed: false };
  const values = table?.current.get(path);
  if (values) return inTable({ ...file, guessed: false }, { table: table?.root, partition: values });
  if (table?.removed.has(path)) {
    const problem = `was removed from the Delta table ${table.root}`;
    return isNamed ? skipped(path, problem, 'Name the table’s folder, or copy the file out of it.') : undefined;
  }
  const hidden = below.findIndex(isHidden);
  if (hidden >= 0) {
    const top = below.slice(hidden + 1).reduce(parentOf, path);
    return skipped(top, `is hidden: its name begins with "${below[hidden][0]}"`, 'Name it with --data.');
  }
  if (table && !isNamed) {
    return skipped(path, `is no part of the current version of the Delta table ${table.root}`, 'Name it with --data.');
  }
  // A shell's `*` names markers too.
  const name = nameOf(path);
  const guessed =
    isZoneFile(path) || (isNamed ? isMarker(name) || isEmptyPart(name, file.bytes) : !DATA_NAME.test(name));
  return inTable({ ...file, guessed }, partitionOf(path));
}

function inTable(file: Found, { table, partition = {} }: Pick<Found, 'table' | 'partition'>): Found {
  if (Object.keys(partition).length === 0) return table === undefined ? file : { ...file, table };
  const stamp = `${file.stamp} ${JSON.stringify(partition)}`;
  return { ...file, table, partition, stamp, digest: file.digest && digestIn(partition, file.digest) };
}
