import { mkdtemp, realpath, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, sep } from 'node:path';
import { InputError, Unavailable } from '../../core/errors.js';
import { isUrl } from '../../core/location.js';
import { isZoneFile } from '../../tlc/zones/files.js';
import { locate, type Connection } from '../connection.js';
import { contextKindOf } from '../context/kinds.js';
import { digestOf } from '../store/digest.js';
import { isOutputOf } from '../store/layout.js';
import { chooseFiles } from './choose-files.js';
import { findFiles, LOCAL_FILES } from './find-files.js';
import { findObjects } from './find-objects.js';
import { formatOf, startOf } from './formats.js';
import { readingFile } from './refusals.js';
import { isForeign } from './source-names.js';
import { digestIn, type Found, type Source } from './source.js';
import { blocksInZip, filesInZip } from './zip.js';

export type { Source };

type Reach = Pick<Connection, 'storage' | 'spark'> & { dir?: string };

/**
 * The files that paths, URLs, folders and globs come to, each once, in the order given.
 * @param connection Its `dir`, if it has one, is a workspace whose own output is not to be read.
 * @param known Those found before, which spare fetching an archive again to see what it holds.
 */
export async function findSources(
  patterns: readonly string[],
  connection: Reach,
  known: readonly Source[] = [],
): Promise<Source[]> {
  const home = connection.dir && (await realpath(connection.dir).catch(() => connection.dir));
  const found = new Map<string, Found>();
  for (const given of patterns) {
    const pattern = isUrl(given) ? locate(given, connection) : given;
    const { matches, tree } = isUrl(pattern)
      ? await findObjects(pattern, connection.storage)
      : { matches: await readingFile(pattern, {}, () => findFiles(pattern)), tree: LOCAL_FILES };
    const files = await chooseFiles(matches, tree);
    if (files.length === 0) {
      throw new InputError(`${pattern} holds no trip files.`, 'Name Parquet or CSV files, or a folder that has some.');
    }
    for (const file of files) {
      const { path } = file;
      const real = isUrl(path) || file.refusal ? path : await readingFile(path, {}, () => realpath(path));
      if (home && isOutputOf(home, real) && /-[0-9a-f]{16}\.parquet$/.test(real)) {
        throw new InputError(`${path} is this workspace's own output.`, 'Name the source files, or another --out.');
      }
      if (!found.has(real) || (found.get(real)?.refusal && !file.refusal)) found.set(real, file);
    }
  }
  const files: Found[][] = [];
  const others: InputError[] = [];
  for (const file of found.values()) {
    // Weather and totals are no sources, so they come and go with no new ingest.
    const kind = await contextKindOf(file.path);
    if (kind)
      others.push(
        new InputError(`${file.path} holds ${kind}, not trips.`, `Give it to --${kind}, and trips to --data.`),
      );
    else files.push(await unzipped(file, connection, known));
  }
  if (files.length === 0 && others.length > 0) throw others[0];
  return withNames(files.flat());
}

/** A digest of all that a local source's rows are made of. */
export async function digestOfSource(source: Source, signal?: AbortSignal): Promise<string> {
  const { path, archive, partition } = source;
  return digestIn(partition, await digestOf(archive ? blocksInZip(archive.path, source) : path, signal));
}

/** What a file stands for: itself, or the files in it. In a bucket, an archive is known by its name. */
async function unzipped(file: Found, { storage, spark }: Reach, known: readonly Source[]): Promise<Found[]> {
  const { path, stamp } = file;
  if (file.refusal || isForeign(file) || isZoneFile(path)) return [file];
  try {
    if (!isUrl(path)) {
      return await readingFile(path, {}, async () =>
        formatOf(await startOf(path)) === 'zip' ? filesInZip(file, path) : [file],
      );
    }
    if (!/\.zip$/i.test(path)) return [file];
    const same = known.filter((source) => source.path.startsWith(`${path}/`));
    if (same.some((source) => `${source.stamp} `.startsWith(`${stamp} `))) return same;
    if (spark) return [file];
    const scratch = await mkdtemp(join(tmpdir(), 'taxilab-'));
    return await readingFile(path, {}, async () => {
      await storage.download(path, join(scratch, 'archive'));
      return filesInZip(file, join(scratch, 'archive'));
    }).finally(() => rm(scratch, { recursive: true, force: true }));
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof Unavailable) throw error;
    return [{ ...file, refusal: { problem: error.problem, remedy: error.remedy } }];
  }
}

function withNames(files: Found[]): Source[] {
  const endsOf = ({ path }: Found) => {
    const steps = path.split(isUrl(path) ? '/' : sep);
    return steps.slice(1).map((_, at) => steps.slice(-1 - at).join('/'));
  };
  const uses = new Map<string, number>();
  for (const end of files.flatMap(endsOf)) uses.set(end, (uses.get(end) ?? 0) + 1);
  return files.map((file) => ({ ...file, name: endsOf(file).find((end) => uses.get(end) === 1) ?? file.path }));
}
