import { rename } from 'node:fs/promises';
import { InputError } from '../core/errors.js';
import { step, type TaskOptions } from '../core/progress.js';
import type { DuckDb } from '../engine/duckdb.js';
import type { FileFacts, Intake } from './intake.js';
import type { StoredFile } from './manifest.js';
import type { Plan } from './plan.js';
import type { Source } from './read/find-sources.js';
import { NotTripData, readingFile } from './read/refusals.js';
import { needsZones, TripReader } from './read/trip-reader.js';
import type { Stage } from './stage.js';
import { digestOf } from './store/digest.js';

/** A source file's rows in bronze. */
export interface Bronze {
  path: string;
  digest: string;
  facts: FileFacts;
  stored: StoredFile;
}

/** Reads each source that is new or changed into a file of bronze. Parts come in the order of their names. */
export async function buildBronze(
  engine: DuckDb,
  stage: Stage,
  plan: Plan,
  task: TaskOptions,
): Promise<{ bronze: Bronze[]; skipped: Intake['skipped'] }> {
  const { limit, skipBadFiles, service, dateOrder, decimal } = plan.settings;
  const reader = new TripReader(engine, { ...plan, scratch: stage.scratch, task });
  const bronze: Bronze[] = [];
  const skipped: Intake['skipped'] = [];
  const refusals: InputError[] = [];

  const take = async (source: Source, rows: number | undefined) => {
    const { path, name } = source;
    const digest = knownDigest(stage, source) ?? (await readingFile(path, task, () => digestOf(path, task.signal)));
    const original = bronze.find((other) => other.digest === digest);
    if (original) {
      skipped.push({ path, problem: `${path} is a copy of ${original.path}.` });
      return;
    }
    const key = [digest, name, rows, service, dateOrder, decimal];
    const fileFor = (facts: FileFacts) => stage.fileName('bronze', name, [key, needsZones(facts) && plan.zoneDigest]);
    const known = stage.old?.intake.files.find((file) => file.name === name);
    const existing = known && stage.existing(fileFor(known));
    if (existing) {
      bronze.push({ path, digest, facts: known, stored: existing });
      return;
    }
    const read = await reader.read(source, { limit: rows, forAnalysis: true });
    const stored = await stage.add(fileFor(read.facts), (target) => rename(read.path, target));
    bronze.push({ path, digest, facts: read.facts, stored });
  };

  // Small files go first, so that what they leave of a row limit passes to the larger ones.
  const sources = plan.sources.toSorted((a, b) => a.bytes - b.bytes);
  for (const [at, source] of sources.entries()) {
    step(task, 'Reading trips', at, sources.length);
    const read = bronze.reduce((sum, { facts }) => sum + facts.rows, 0);
    try {
      await take(source, limit && Math.ceil((limit - read) / (sources.length - at)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const passable = source.guessed && error instanceof NotTripData;
      if (!passable && !skipBadFiles) throw withWayRound(error, sources.length);
      skipped.push({ path: source.path, problem: error.problem });
      refusals.push(error);
    }
  }
  if (bronze.length === 0) throw refusals[0];
  return { bronze: bronze.sort((a, b) => (a.facts.name < b.facts.name ? -1 : 1)), skipped };
}

/** The digest of a source that hasn't been touched since it was last read. */
function knownDigest({ old }: Stage, { path, stamp }: Source): string | undefined {
  if (!old?.sources.some((source) => source.path === path && source.stamp === stamp)) return undefined;
  return old.parts.find((_, at) => old.intake.files[at].path === path)?.digest;
}

function withWayRound(error: InputError, files: number): InputError {
  if (files === 1) return error;
  return new InputError(error.problem, `${error.remedy} To go on without it, add --skip-bad-files.`, { cause: error });
}
