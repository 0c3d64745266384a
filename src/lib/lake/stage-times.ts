import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { codeOf } from '../core/errors.js';
import { cached } from './store/cache.js';
import { writeOwnedFile } from './store/owned-files.js';

const FILE = 'results/stages.json';
const FORMAT = 1;

/** What one stage of the report cost. */
export interface StageTime {
  stage: string;
  seconds: number;
  /** The most memory that the stage's process held, if it is known. */
  peakBytes: number | null;
  /** The processor time of that process, on all its threads. */
  cpuSeconds?: number;
  /** True if another chapter ran at the same time, so that their seconds overlap and each took longer than alone. */
  sideBySide?: boolean;
  /** True if the notebook was not run, since its last run still stood. */
  unchanged?: boolean;
}

/** The first release didn't look at how busy the machine was. */
type Recorded = StageTime & { busy?: boolean };

interface StageFile {
  format: number;
  /** Of the trips that the stages ran on. */
  fingerprint: string;
  stages: Recorded[];
}

/** The stages that have run on the trips with this fingerprint, the ingest first and then by their numbers. */
export async function readStages({ dir, fingerprint }: { dir: string; fingerprint: string }): Promise<Recorded[]> {
  try {
    const file = JSON.parse(await readFile(join(dir, FILE), 'utf8')) as Partial<StageFile> | null;
    return file?.format === FORMAT && file.fingerprint === fingerprint ? (file.stages ?? []) : [];
  } catch (error) {
    if (error instanceof SyntaxError || codeOf(error) === 'ENOENT') return [];
    throw error;
  }
}

/** A stage as a reader sees it. */
export type StageCost = {
  stage: string;
  seconds: number;
  peak_mb: number | null;
  busy?: boolean;
  cpu_seconds?: number;
  side_by_side?: boolean;
};

/** The recorded stages, with `07_tips` named `Notebook 7: tips`. They ran on all the trips, so a selection has none. */
export async function stageCosts(workspace: {
  dir: string;
  fingerprint: string;
  selection?: object;
}): Promise<StageCost[]> {
  if (workspace.selection) return [];
  return (await readStages(workspace)).map(({ stage, seconds, peakBytes, busy, cpuSeconds, sideBySide }) => {
    const name = stage
      .replace(/^0*(\d+)_/, 'Notebook $1: ')
      .replaceAll('_', ' ')
      .replace(/\beda$/, 'EDA');
    return {
      stage: name.charAt(0).toUpperCase() + name.slice(1),
      seconds: Number(seconds.toFixed(2)),
      peak_mb: peakBytes === null ? null : Math.round(peakBytes / 1e6),
      ...(busy !== undefined && { busy }),
      ...(cpuSeconds !== undefined && { cpu_seconds: Number(cpuSeconds.toFixed(2)) }),
      ...(sideBySide && { side_by_side: true }),
    };
  });
}

const numberOf = ({ stage }: StageTime) => parseInt(stage) || 0;

let lastWrite: Promise<unknown> = Promise.resolve();

/**
 * Notes a stage's first run on these trips. Later runs only read the cache, so they say nothing of its cost, until a
 * new build has an empty one: then the stage does its work again, and is timed again.
 * @param isBusy Tells if the machine is busy. It takes a moment, so it is called only for a run that is noted.
 */
export function recordStage(
  dir: string,
  { fingerprint, ...time }: StageTime & { fingerprint: string },
  isBusy?: () => boolean,
): Promise<void> {
  const write = lastWrite.then(async () => {
    const stages = await readStages({ dir, fingerprint });
    const at = stages.findIndex(({ stage }) => stage === time.stage);
    const run = randomUUID();
    const firstRun = await cached({ dir, fingerprint, task: {} }, 'first-run', time.stage, () => Promise.resolve(run));
    // The first release left no such mark in its cache.
    if (at >= 0 && (firstRun !== run || stages[at].busy === undefined)) return;
    const noted = { ...time, busy: isBusy?.() };
    const file: StageFile = {
      format: FORMAT,
      fingerprint,
      stages: (at < 0 ? [...stages, noted] : stages.with(at, noted)).sort((a, b) => numberOf(a) - numberOf(b)),
    };
    await writeOwnedFile(dir, FILE, `${JSON.stringify(file, null, 2)}\n`);
  });
  lastWrite = write.catch(() => undefined);
  return write;
}
