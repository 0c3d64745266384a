// The current version of a Delta table, by the Delta Transaction Log Protocol: its last checkpoint, then later commits.

import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as v from 'valibot';
import { InputError } from '../../core/errors.js';
import { inside } from '../../core/location.js';
import { openDuckDb } from '../../engine/duckdb.js';
import { nameOf, parentOf, type FileTree, type Listed, type Partition } from './source.js';

export const EXPORT_TABLE = 'Export its rows as plain Parquet, and name that.';
const COPY_WHOLE = 'Copy the whole table again, with its _delta_log.';

export interface DeltaTable {
  root: string;
  /** The paths of its files, each with its partition's values. */
  current: Map<string, Partition>;
  /** The paths of those that the log says it no longer has. */
  removed: Set<string>;
}

const Texts = v.nullish(v.record(v.string(), v.nullable(v.string())), {});
const File = v.nullish(v.object({ path: v.string(), partitionValues: Texts, deletionVector: v.nullish(v.unknown()) }));
const Action = v.object({
  add: File,
  remove: File,
  sidecar: File,
  metaData: v.nullish(v.object({ configuration: Texts })),
  protocol: v.nullish(v.object({ minReaderVersion: v.number(), readerFeatures: v.nullish(v.array(v.string())) })),
});
type Action = v.InferOutput<typeof Action>;

/** Features that leave each file a plain Parquet file of current rows. The first two do so until they are used. */
const HARMLESS =
  /^(deletionVectors|columnMapping|timestampNtz|v2Checkpoint|vacuumProtocolCheck|typeWidening|variantType)(-preview)?$/;

/** @param log The files of the table's `_delta_log`. */
export async function readDeltaLog(root: string, log: Listed[], tree: FileTree): Promise<DeltaTable> {
  const unread = (feature: string) =>
    new InputError(`${root} is a Delta table with ${feature}, which taxilab doesn’t read.`, EXPORT_TABLE);
  const pathOf = ({ path }: { path: string }) => inside(root, decodeURIComponent(path));
  const added = new Map<string, NonNullable<Action['add']>>();
  const removed = new Set<string>();
  let [metaData, protocol]: [Action['metaData'], Action['protocol']] = [null, null];
  for await (const actions of versionsOf(root, log, tree)) {
    // A version may remove a file and add it again, in either order.
    for (const { remove } of actions) if (remove) added.delete(pathOf(remove));
    for (const action of actions) {
      if (action.remove) removed.add(pathOf(action.remove));
      if (action.add) added.set(pathOf(action.add), action.add);
      metaData = action.metaData ?? metaData;
      protocol = action.protocol ?? protocol;
    }
  }
  if (!metaData || !protocol) throw incomplete(root, 'its log doesn’t describe it');
  const files = [...added.values()];
  const feature = protocol.readerFeatures?.find((each) => !HARMLESS.test(each));
  if (protocol.minReaderVersion > 3) throw unread(`reader version ${protocol.minReaderVersion}`);
  if (feature) throw unread(`the feature ${feature}`);
  if ((metaData.configuration['delta.columnMapping.mode'] ?? 'none') !== 'none') throw unread('column mapping');
  if (files.some((file) => file.deletionVector)) throw unread('deletion vectors');
  if (files.some(({ path }) => /^(\w+:)?\/|^\.\.\//.test(path))) throw unread('files outside its folder');

  const present = new Set((await tree.list(root)).map(({ path }) => path));
  const missing = [...added.keys()].find((path) => !present.has(path));
  if (missing) throw incomplete(root, `${missing} is missing`);
  return { root, removed, current: new Map([...added].map(([path, file]) => [path, file.partitionValues])) };
}

function incomplete(root: string, why: string): InputError {
  return new InputError(`${root} is an incomplete Delta table: ${why}.`, COPY_WHOLE);
}

/** The actions of the last whole checkpoint, then those of each later commit. */
async function* versionsOf(root: string, log: Listed[], tree: FileTree): AsyncGenerator<Action[]> {
  const scratch = await mkdtemp(join(tmpdir(), 'taxilab-'));
  const read = async (files: Listed[]) => {
    const actions: Action[][] = [];
    for (const file of files) actions.push(await actionsOf(file, await tree.fetch(file, join(scratch, 'log'))));
    return actions.flat();
  };
  const own = log.filter(({ path }) => nameOf(parentOf(path)) === '_delta_log');
  const named = (name: RegExp) =>
    own.filter(({ path }) => name.test(nameOf(path))).sort((a, b) => versionOf(a) - versionOf(b));
  try {
    const checkpoint = lastWhole(named(/^\d{20}\.checkpoint(\.[\w.-]+)?\.(parquet|json)$/));
    const actions = await read(checkpoint);
    const sidecars = actions.flatMap(({ sidecar }) => {
      if (!sidecar) return [];
      const file = log.find(({ path }) => nameOf(path) === nameOf(decodeURIComponent(sidecar.path)));
      if (!file) throw incomplete(root, `its log lacks ${sidecar.path}`);
      return file;
    });
    yield actions.concat(await read(sidecars));

    const next = checkpoint.length > 0 ? versionOf(checkpoint[0]) + 1 : 0;
    const commits = named(/^\d{20}\.json$/).filter((file) => versionOf(file) >= next);
    for (const [at, commit] of commits.entries()) {
      if (versionOf(commit) !== next + at) throw incomplete(root, `its log lacks version ${next + at}`);
      yield await read([commit]);
    }
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

function versionOf({ path }: Listed): number {
  return Number(nameOf(path).slice(0, 20));
}

/** The files of the last checkpoint that has all its parts. A part's name ends in its number and their count. */
function lastWhole(files: Listed[]): Listed[] {
  const countOf = ({ path }: Listed) => /\.\d{10}\.(\d{10})\.parquet$/.exec(path)?.[1];
  for (const file of files.toReversed()) {
    if (countOf(file) === undefined) return [file];
    const parts = files.filter((each) => versionOf(each) === versionOf(file) && countOf(each) === countOf(file));
    if (parts.length === Number(countOf(file))) return parts;
  }
  return [];
}

async function actionsOf({ path }: Listed, local: string): Promise<Action[]> {
  const lines = path.endsWith('.json') ? (await readFile(local, 'utf8')).split('\n') : await rowsAsJson(local);
  return lines.filter((line) => line.trim() !== '').map((line) => v.parse(Action, JSON.parse(line)));
}

async function rowsAsJson(parquet: string): Promise<string[]> {
  const engine = await openDuckDb({ threads: 1 });
  const sql = `SELECT to_json(action)::VARCHAR AS line FROM ${engine.dialect.parquet([parquet])} AS action`;
  const rows = await engine.query<{ line: string }>(sql).finally(() => engine.close());
  return rows.map(({ line }) => line);
}
