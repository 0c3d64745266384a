import { InputError, Unavailable } from '../core/errors.js';
import { step, type TaskOptions } from '../core/progress.js';
import { isZoneFile } from '../tlc/zones/files.js';
import type { BronzeField } from './bronze-schema.js';
import { withTablePeriods } from './clean/table-periods.js';
import { eachFile, type Parallelism } from './in-parallel.js';
import type { FileFacts, Intake } from './intake.js';
import type { Recipe, StoredFile } from './manifest.js';
import type { Write } from './locations/lake.js';
import type { Plan } from './plan.js';
import type { FileAccess } from './read/file-access.js';
import { digestOfSource, type Source } from './read/find-sources.js';
import { isPassedOver, NotRead, readingFile } from './read/refusals.js';
import { needsZones, readSource } from './read/read-source.js';
import { mayHoldTrips } from './read/source-names.js';
import { BUILD_VERSION, type BuildFiles } from './build-files.js';

/** A source file's rows in bronze. */
export interface Bronze {
  path: string;
  digest: string;
  facts: FileFacts;
  stored: StoredFile;
}

/** Reads each source that is new or changed into a file of bronze. Parts come in the order of their names. */
export async function buildBronze(
  access: FileAccess,
  buildFiles: BuildFiles,
  plan: Plan,
  { threads, concurrency, task }: Parallelism & { task: TaskOptions },
): Promise<{ bronze: Bronze[]; skipped: Intake['skipped'] }> {
  const { limit, skipBadFiles } = plan.settings;
  const bronze: Bronze[] = [];
  const refused = new Map<string, InputError>();
  const orSkip = async (source: Source, work: () => Promise<unknown>) => {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof Unavailable) throw error;
      if (!isPassedOver(source, error) && !skipBadFiles) throw withWayRound(error, plan.sources.length);
      refused.set(source.path, error);
    }
  };

  const originals = new Map<string, Source>();
  const copies: { path: string; original: string }[] = [];
  for (const source of plan.sources.toSorted(readingOrder)) {
    await orSkip(source, async () => {
      const { path } = source;
      const digest =
        source.digest ??
        knownDigest(buildFiles, source) ??
        (await readingFile(path, task, () => digestOfSource(source, task.signal)));
      const original = originals.get(digest);
      if (original) copies.push({ path, original: original.path });
      else originals.set(digest, source);
    });
  }

  const known = new Set(buildFiles.old?.parts.map(({ digest }) => digest));
  const sizeOf = ([digest, { bytes }]: [string, Source]) => (known.has(digest) ? 0 : bytes);
  const parallelism = { threads, concurrency: limit === undefined ? concurrency : 1, sizeOf };
  await eachFile(access.engine, [...originals], parallelism, async ([digest, source], at) => {
    step(task, 'Reading trips', at, originals.size);
    const read = bronze.reduce((sum, { facts }) => sum + facts.rows, 0);
    const sharers = [...originals.values()].slice(at + 1).filter(mayHoldTrips).length + 1;
    const share = limit && Math.ceil((limit - read) / sharers);
    const kept = keptBronze(buildFiles, plan, source, digest, originals);
    await orSkip(source, async () =>
      bronze.push(kept ?? (await bronzeOf(source, digest, share, { access, buildFiles, plan }))),
    );
  });
  const refusals = [...refused].sort(([a], [b]) => (a < b ? -1 : 1));
  const listed = refusals.filter(([path, error]) => !(isZoneFile(path) && error instanceof NotRead));
  if (bronze.length === 0) throw [...listed, ...refusals][0][1];
  // Spark's parts without rows are all alike.
  const empty = new Set(bronze.filter(({ facts }) => facts.rows === 0).map(({ path }) => path));
  const repeats = copies
    .filter(({ original }) => !empty.has(original))
    .map(({ path, original }) => ({ path, problem: `${path} is a copy of ${original}.` }));
  return {
    bronze: withTablePeriods(bronze, plan.sources).sort((a, b) => (a.facts.name < b.facts.name ? -1 : 1)),
    skipped: [...listed.map(([path, { problem }]) => ({ path, problem })), ...repeats],
  };
}

/** Small files first, so that what they leave of a row limit passes to larger ones; and a file before its `(1)` copy. */
function readingOrder(a: Source, b: Source): number {
  return a.bytes - b.bytes || a.name.length - b.name.length || (a.name < b.name ? -1 : 1);
}

async function bronzeOf(
  source: Source,
  digest: string,
  limit: number | undefined,
  { access, buildFiles, plan }: { access: FileAccess; buildFiles: BuildFiles; plan: Plan },
): Promise<Bronze> {
  const { path, name } = source;
  const { service, dateOrder, decimal } = plan.settings;
  const key = [digest, name, limit, service, dateOrder, decimal];
  const fileFor = (fields: BronzeField[]) =>
    buildFiles.fileName('bronze', name, [key, needsZones(fields) && plan.zoneDigest]);
  const known = buildFiles.old?.intake.files.find((file) => file.name === name);
  const existing = known && buildFiles.existing(fileFor(known.fields));
  if (existing) return { path, digest, facts: known, stored: existing };
  const place = async (write: Write, fields: BronzeField[]) => {
    const stored = await buildFiles.add(fileFor(fields), write);
    return { stored, path: await buildFiles.pathOf(stored) };
  };
  const { facts, placed } = await readSource(access, source, {
    settings: plan.settings,
    limit,
    forAnalysis: true,
    place,
  });
  return { path, digest, facts, stored: placed.stored };
}

/**
 * The last build's bronze, where its name doesn't show that it will do: a joined half whose other half is unchanged
 * too, or what an earlier release read of a source that may now be gone.
 */
function keptBronze(
  buildFiles: BuildFiles,
  plan: Plan,
  { name, path }: Source,
  digest: string,
  sources: ReadonlyMap<string, Source>,
): Bronze | undefined {
  const { old } = buildFiles;
  const reading = ({ settings }: Recipe) =>
    JSON.stringify([settings.service, settings.dateOrder, settings.decimal, settings.limit]);
  if (!old || reading(old) !== reading(plan)) return undefined;
  const unchanged = (wanted: string) => {
    const at = old.intake.files.findIndex((file) => file.name === wanted);
    if (at < 0 || sources.get(old.parts[at].digest)?.name !== wanted) return undefined;
    const [facts, stored] = [old.intake.files[at], buildFiles.existing(old.parts[at].bronze.file)];
    return stored && (old.zoneDigest === plan.zoneDigest || !needsZones(facts.fields)) ? { facts, stored } : undefined;
  };
  const own = unchanged(name);
  const other = own?.facts.joinedWith;
  if (!own || (other !== undefined && !unchanged(other))) return undefined;
  const isCurrent = old.buildVersion === BUILD_VERSION && plan.settings.limit === undefined;
  return !plan.isFound || (isCurrent && other !== undefined) ? { path, digest, ...own } : undefined;
}

/** The digest of a source that hasn't been touched since it was last read. */
function knownDigest({ old }: BuildFiles, { path, stamp }: Source): string | undefined {
  if (!old?.sources.some((source) => source.path === path && source.stamp === stamp)) return undefined;
  return old.parts.find((_, at) => old.intake.files[at].path === path)?.digest;
}

function withWayRound(error: InputError, files: number): InputError {
  if (files === 1) return error;
  return new InputError(error.problem, `${error.remedy} To go on without it, add --skip-bad-files.`, { cause: error });
}
